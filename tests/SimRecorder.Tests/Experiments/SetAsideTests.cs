using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

/// <summary>A study never mixes two models.</summary>
internal sealed class SetAsideTests : ExperimentTest
{
    private string _progress = "";

    private string[] Earlier => [.. new EarlierStudies(new ExperimentFolder(Study)).All.Select(study => study.Path)];

    private static Action<ExperimentRun<int>> Giving(int answer) =>
        run => Recording.From([new { Answer = answer }]).WriteTo(run.Table("answers"));

    private static int[] Answers(ExperimentResult result) => result.Table("answers").Column<int>("Answer");

    [Test]
    public void A_mended_model_gives_its_own_numbers_and_going_back_finds_the_old([Values] bool isPacked)
    {
        var study = isPacked ? Over(1).WithPackedRuns() : Over(1);
        var buggy = Run(study.WithReplicates(3), Giving(10));
        var (unread, opened) = (buggy.Table("answers"), Experiment.Open(Study));
        File.WriteAllText(Path.Combine(Study, "figure.png"), "mine");

        var mended = Run(study.WithReplicates(6), Giving(20));
        Assert.That(Answers(mended), Has.Length.EqualTo(6).And.All.EqualTo(20));
        AssertOthersReadTheSame(mended);
        Assert.That(
            _progress.Split('\n')[0],
            Is.EqualTo(
                $"The model has changed in the value of answer. The earlier study, of 3 runs, "
                    + $"has moved to '{Earlier.Single()}', and the study starts afresh."
            )
        );
        Assert.That(Path.Combine(Study, "figure.png"), Does.Exist);

        // Results that were there before follow their study.
        int[][] old = [Answers(Experiment.Open(Earlier.Single())), Answers(opened), unread.Column<int>("Answer")];
        Assert.That(old, Has.All.EqualTo(new[] { 10, 10, 10 }));

        var back = Run(study.WithReplicates(4), Giving(10));
        Assert.That(back.ReusedRuns, Is.EqualTo(3));
        Assert.That(Answers(back), Has.Length.EqualTo(4).And.All.EqualTo(10));
        Assert.That(Answers(mended), Has.Length.EqualTo(6).And.All.EqualTo(20));
        Assert.That(Directory.GetDirectories(Path.Combine(Study, "_earlier")), Has.Length.EqualTo(1));
        AssertOthersReadTheSame(back);
    }

    [Test]
    public void A_new_version_or_parameter_does_the_same()
    {
        Run(Over(new { Beta = 1 }).WithVersion("1"), Draw);
        Run(Over(new { Beta = 1 }).WithVersion("2"), Draw);
        Assert.That(_progress, Does.StartWith("The version has changed from '1' to '2'."));
        Run(Over(new { Beta = 1, Gamma = 2 }).WithVersion("2"), Draw);
        Assert.That(_progress, Does.StartWith("The parameters").And.Contain("Gamma"));
        Assert.That(Run(Over(new { Beta = 1 }).WithVersion("1"), run => Draw(run)).ReusedRuns, Is.EqualTo(1));
        Assert.That(Earlier, Has.Length.EqualTo(2));
    }

    [Test]
    public void So_does_a_new_column_under_the_same_version([Values] bool isSeenByRepeat)
    {
        var study = Over(1, 2).WithVersion("1");
        Run(study, Giving(10));
        var result = Run(isSeenByRepeat ? study : Over(3).WithVersion("1"), run =>
            Recording.From([new { Answer = 10, Extra = true }]).WriteTo(run.Table("answers"))
        );
        Assert.That(_progress, Does.Contain(isSeenByRepeat ? "gives other rows" : "did not have 'Extra: bool'"));
        Assert.That(result.Table("answers").Column<bool>("Extra"), Has.Length.EqualTo(isSeenByRepeat ? 2 : 1));
        Assert.That(Everything(Experiment.Open(Earlier.Single()))[1], Does.EndWith("Finished"));
        Assert.That(Experiment.Open(Earlier.Single()).IsComplete, Is.True);
        Assert.That(Run(study, Giving(10)).ReusedRuns, Is.EqualTo(2));
    }

    [Test]
    public void What_the_runs_themselves_change_is_no_change_of_the_model()
    {
        var (seen, cache, lazy, total) = (new List<int>(), new Dictionary<int, Person>(), new Lazy<int>(() => 5), 0.5);
        void Model(ExperimentRun<int> run)
        {
            seen.Add(lazy.Value);
            cache.TryAdd(run.Parameters, new Person());
            total += run.Parameters;
            Draw(run);
        }

        for (var sets = 1; sets <= 3; sets++)
        {
            Assert.That(
                Run(Over([.. Enumerable.Range(1, sets)]).WithParallelism(1), Model).ReusedRuns,
                Is.EqualTo(sets - 1)
            );
        }

        seen.Add(0);
        Assert.That(Run(Over(1), Model).ReusedRuns, Is.Zero);
    }

    [Test]
    public void Declared_files_and_folders_count_by_their_contents()
    {
        Directory.CreateDirectory(PathOf("weather/2020"));
        File.WriteAllText(PathOf("weather/2020/rain.csv"), "1");
        File.WriteAllText(PathOf("settings.json"), "{}");
        var study = Over(1).WithVersion("1").WithInputs(PathOf("settings.json")).WithInputs(PathOf("weather/"));
        Run(study, Draw);
        File.WriteAllText(PathOf("settings.json"), "{}");
        Assert.That(Run(study, Draw).ReusedRuns, Is.EqualTo(1));

        Action[] changes =
        [
            () => File.WriteAllText(PathOf("weather/2020/rain.csv"), "2"),
            () => File.Move(PathOf("weather/2020/rain.csv"), PathOf("weather/2020/snow.csv")),
            () => File.WriteAllText(PathOf("weather/.empty"), ""),
        ];
        foreach (var change in changes)
        {
            change();
            Assert.That(Run(study, Draw).ReusedRuns, Is.Zero);
            Assert.That(_progress, Does.StartWith("The model has changed in the input weather."));
        }

        Refused<FileNotFoundException>(() => Run(study.WithInputs(PathOf("gone.txt")), Draw), "gone.txt", "WithInputs");
        Assert.That(Earlier, Has.Length.EqualTo(3));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void An_input_may_hold_the_study_and_a_link_to_itself()
    {
        Directory.CreateSymbolicLink(PathOf("loop"), Folder);
        Run(Over(1).WithInputs(Folder), Draw);
        Assert.That(Run(Over(1).WithInputs(Folder), Draw).ReusedRuns, Is.EqualTo(1));
    }

    [Test]
    public void Runs_that_may_have_read_an_input_while_it_changed_do_not_count([Values] bool isPacked)
    {
        var path = PathOf("settings.txt");
        File.WriteAllText(path, "10");
        var study = Over(1, 2, 3).WithParallelism(1).WithInputs(path);
        Refused<InvalidOperationException>(() => Run(isPacked ? study.WithPackedRuns() : study, run =>
                {
                    Giving(File.ReadAllText(path).Length)(run);
                    File.WriteAllText(path, "200");
                }), "a change in the input settings.txt while the study ran");
        var opened = Experiment.Open(Study);
        Assert.That(opened.TableNames.SelectMany(_ => Answers(opened)), Has.None.EqualTo(3));
    }

    [Test]
    public void A_folder_that_does_not_say_its_model_is_checked_and_then_takes_one()
    {
        Run(Over(1, 2), Giving(10));
        Directory.Delete(new ExperimentFolder(Study).Models, recursive: true);
        Directory.Delete(Path.Combine(Study, "_manifest", "names"), recursive: true);
        Assert.That(Answers(Run(Over(1, 2), Giving(20))), Is.All.EqualTo(20));
        Assert.That(Run(Over(3), Giving(30)).ReusedRuns, Is.Zero);
        Assert.That(Answers(Experiment.Open(Study)), Is.EqualTo(new[] { 30 }));

        Assert.That(Run(Over(1, 2), Giving(10)).ReusedRuns, Is.EqualTo(2));
        Assert.That(Run(Over(1, 2), run => Giving(10)(run)).ReusedRuns, Is.Zero);
    }

    [Test]
    public void Tasks_that_start_together_set_a_study_aside_once([Range(1, 12)] int seed)
    {
        var study = Over([.. Enumerable.Range(0, 8)]).WithParallelism(1);
        study = seed % 2 == 0 ? study.WithPackedRuns() : study;
        var random = new Random(seed);
        foreach (var (answer, reused) in new[] { (10, false), (20, false), (10, true) })
        {
            var model = Giving(answer);
            var tasks = Enumerable
                .Range(0, 4)
                .Select(shard => (Shard: shard, Delay: random.Next(3)))
                .ToList()
                .ConvertAll(task =>
                    Task.Factory.StartNew(
                        () =>
                        {
                            Thread.Sleep(task.Delay);
                            return study.WithShard(task.Shard, 4).Run(Study, model).ReusedRuns;
                        },
                        TaskCreationOptions.LongRunning
                    )
                );
            Assert.That(tasks.Select(task => task.Result), Is.All.EqualTo(reused ? 2 : 0));
            Assert.That(Answers(Experiment.Open(Study)), Has.Length.EqualTo(8).And.All.EqualTo(answer));
            AssertOthersReadTheSame(Experiment.Open(Study));
        }

        Assert.That(Answers(Experiment.Open(Earlier.Single())), Has.Length.EqualTo(8).And.All.EqualTo(20));
    }

    [Test]
    public void A_sweep_whose_study_is_set_aside_stops_and_adds_nothing_to_the_new([Values] bool isPacked)
    {
        var study = Over(1, 2, 3).WithParallelism(1);
        Refused<InvalidOperationException>(
            () => Run((isPacked ? study.WithPackedRuns() : study).WithVersion("old"), run =>
                {
                    if (run.Parameters == 2)
                        study.WithShard(0, 3).WithVersion("new").Run(Study, Giving(20));
                    Giving(10)(run);
                }),
            "Another program has put its own study"
        );
        Assert.That(Answers(Experiment.Open(Study)), Is.EqualTo(new[] { 20 }));
        AssertOthersReadTheSame(Experiment.Open(Study));
        Assert.That(Experiment.Open(Earlier.Single()).ToString(), Does.StartWith(isPacked ? "0 of 3" : "1 of 3"));
    }

    [Test]
    public void A_sweep_that_finds_no_study_in_its_place_does_not_bring_its_own_back()
    {
        var home = new ExperimentFolder(Study);
        Refused<IOException>(() => Run(Over(1, 2).WithVersion("1").WithParallelism(1), run =>
                {
                    if (run.Parameters == 2)
                        new EarlierStudies(home).SetAside(home.Pinned(), "A test");
                    Giving(10)(run);
                }), "Another program has moved the study");
        Assert.That(home.Manifest, Does.Not.Exist);
        Assert.That(Run(Over(1, 2).WithVersion("1"), Giving(10)).ReusedRuns, Is.EqualTo(1));
    }

    [Test]
    public void An_earlier_study_that_the_user_has_renamed_stays_whole()
    {
        Run(Over(1), Giving(10));
        Run(Over(1), Giving(20));
        var kept = Path.Combine(Study, "_earlier", "before-the-fix");
        Directory.Move(Earlier.Single(), kept);
        Assert.That(Run(Over(1), Giving(10)).ReusedRuns, Is.Zero);
        Assert.That(Answers(Experiment.Open(kept)), Is.EqualTo(new[] { 10 }));
    }

    [Test]
    public void A_table_returns_to_a_folder_that_the_user_has_made_meanwhile()
    {
        Run(Over(1), Giving(10));
        Run(Over(1), Draw);
        File.WriteAllText(
            Path.Combine(Directory.CreateDirectory(Path.Combine(Study, "answers")).FullName, "notes.txt"),
            "mine"
        );
        Assert.That(Run(Over(1), Giving(10)).ReusedRuns, Is.EqualTo(1));
        Assert.That(Directory.GetFiles(Path.Combine(Study, "answers")), Has.Length.EqualTo(2));
    }

    [Test]
    public void A_move_that_was_interrupted_is_not_followed_and_is_completed_by_opening()
    {
        Run(Over(1), Giving(10));
        var aside = new ExperimentFolder(Study).Pinned().Aside();
        Directory.Move(
            Path.Combine(Study, "answers"),
            Path.Combine(Directory.CreateDirectory(aside.Path).FullName, "answers")
        );
        Refused<InvalidDataException>(() => _ = new StudyFollower(Study), "being moved");
        Assert.That(Answers(Experiment.Open(Study)), Is.EqualTo(new[] { 10 }));
        Assert.That(aside.Path, Does.Not.Exist);
    }

    [Test]
    public void An_input_that_changes_for_a_while_stops_the_study_too()
    {
        var path = PathOf("settings.txt");
        File.WriteAllText(path, "10");
        Refused<InvalidOperationException>(() => Run(Over(1, 2).WithParallelism(1).WithInputs(path), run =>
                {
                    File.WriteAllText(path, "200");
                    run.CancellationToken.WaitHandle.WaitOne(TimeSpan.FromSeconds(30));
                    File.WriteAllText(path, "10");
                }), "while the study ran");
    }

    [Test]
    public void Folders_of_two_models_that_are_merged_are_not_read_as_one()
    {
        Run(Over(1), Giving(10));
        Over(2).Run(PathOf("other"), Giving(20));
        CopyFolder(PathOf("other"), Study);
        Refused<InvalidDataException>(() => Experiment.Open(Study), "two studies", "the value of answer");
        Assert.That(Answers(Run(Over(1, 2), Giving(10))), Is.EqualTo(new[] { 10, 10 }));
    }

    [Test]
    public void A_follower_starts_over_on_the_new_study()
    {
        Run(Over(1), Giving(10));
        var follower = new StudyFollower(Study);
        Run(Over(1), Giving(20));
        Assert.That(follower.Update(), Is.EqualTo(Growth.Replaced));
        Assert.That(Answers(new ExperimentResult(follower.Now, reusedRuns: 0)), Is.EqualTo(new[] { 20 }));
    }

    [Test]
    public void A_released_folder_is_set_aside_whole()
    {
        CopyStored(Path.Combine("Version1", "study"), Study);
        var whole = Everything(Experiment.Open(Study));
        Walk.Study.Run(Study, Walk.Simulate);
        Assert.That(Everything(Experiment.Open(Earlier.Single())), Is.EqualTo(whole));
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Walked));
    }

    [Test]
    public void A_stored_folder_with_an_earlier_study_opens_and_goes_back_to_it()
    {
        CopyStored(Path.Combine("Version3", "set-aside-study"), Study);
        Assert.That(Answers(Experiment.Open(Study)), Is.EqualTo(new[] { 20, 20 }));
        Assert.That(Answers(Experiment.Open(Earlier.Single())), Is.EqualTo(new[] { 10, 10 }));
        Assert.That(Run(Over(1, 2).WithVersion("1"), Giving(10)).ReusedRuns, Is.EqualTo(2));
        Assert.That(Answers(Experiment.Open(Earlier.Single())), Is.EqualTo(new[] { 20, 20 }));
    }

    private ExperimentResult Run<T>(ExperimentBuilder<T> study, Action<ExperimentRun<T>> model)
    {
        var output = new StringWriter();
        var result = study.WithProgress(output).Run(Study, model);
        _progress = output.ToString();
        return result;
    }
}
