using System.ComponentModel.DataAnnotations.Schema;
using System.Text.Json.Nodes;

namespace SimRecorder.Tests;

internal sealed class ChangedParameterTests : ExperimentTest
{
    private string _progress = "";

    [Test]
    public void A_change_to_a_subtype_in_a_JSON_column_is_refused()
    {
        AssertNoticed(() => new Town([new Levy(0.1)]), new Town([new Levy(0.2)]), AsJson);
        Assert.That(
            Experiment.Open(Study).Table("draws").Column<string>("Policies"),
            Is.EqualTo(new[] { Levied(0.1) })
        );
    }

    [Test]
    public void So_is_one_to_an_included_subtype() =>
        AssertNoticed(() => new Box<Policy>(new Levy(0.1)), new(new Levy(0.2)), m => m.Include(p => p.Value));

    [Test]
    public void So_is_another_subtype_of_the_same_shape() =>
        AssertNoticed(() => new Town([new Levy(0.1)]), new([new Grant(0.1)]), AsJson);

    [Test]
    public void So_is_one_to_the_items_of_a_list() => AssertNoticed<List<int>>(() => [1, 2], [1, 3]);

    [Test]
    public void So_is_one_to_a_private_field() => AssertNoticed(() => new Dosed(1), new Dosed(2));

    [Test]
    public void So_is_one_to_a_member_that_could_not_be_a_column() =>
        AssertNoticed(() => (1, new[] { 1.5 }), (1, [2.5]), m => m.IgnoreUnsupported());

    [Test]
    public void So_is_one_to_a_setting_with_a_default() =>
        AssertNoticed(() => new Defaulted { Doses = [1] }, new Defaulted { Doses = [2] }, m => m.IgnoreUnsupported());

    [Test]
    public void So_is_one_to_what_a_lambda_has_captured()
    {
        static (int, Func<double>) Scaled(double scale) => (1, () => scale);
        AssertNoticed(() => Scaled(1), Scaled(2), m => m.IgnoreUnsupported());
        Assert.That(_progress, Does.Not.Contain("Not compared"));
    }

    [Test]
    public void An_ignored_member_may_change_with_a_note()
    {
        Run([new Logged(1, "a", "a")], m => m.Ignore(p => p.Log));
        Assert.That(Run([new Logged(1, "a", "a")], m => m.Ignore(p => p.Log)).ReusedRuns, Is.EqualTo(1));
        Assert.That(_progress, Does.Not.Contain("ignored"));
        Assert.That(Run([new Logged(1, "b", "b")], m => m.Ignore(p => p.Log)).ReusedRuns, Is.EqualTo(1));
        Assert.That(_progress, Does.Contain("1 set had other values in ignored members"));
    }

    [Test]
    public void A_set_may_change_while_none_of_its_runs_has_finished()
    {
        var broken = Experiment.Over([new Town([new Levy(-1)])], AsJson).WithProgress(TextWriter.Null);
        Refused<ExperimentException>(() => broken.Run(Study, _ => throw new FormatException()));
        Run([new Town([new Levy(0.1)])], AsJson);
        Assert.That(Experiment.Open(Study).Runs.Column<string>("Policies"), Is.EqualTo(new[] { Levied(0.1) }));
    }

    [Test]
    public void Sets_that_differ_only_in_a_subtype_are_swept_and_resumed()
    {
        Town[] towns = [new([new Levy(0.1)]), new([new Levy(0.2)])];
        var result = Run(towns, AsJson);
        Assert.That(result.Table("draws").Column<string>("Policies"), Is.EqualTo(new[] { Levied(0.1), Levied(0.2) }));
        Assert.That(result.Runs.Column<long>("Seed"), Is.Unique);
        Assert.That(Run([new Town([new Levy(0.3)]), .. towns], AsJson).ReusedRuns, Is.EqualTo(2));
    }

    [Test]
    public void A_set_is_not_run_again_under_another_id()
    {
        Run([new Town([new Levy(0.1)])], AsJson);
        Town[] more = [new([new Levy(0.1)]), new([new Levy(0.2)])];
        Refused<InvalidOperationException>(() => Run(more, AsJson), "position 0", "That id changes");
    }

    [Test]
    public void Sets_that_differ_with_equal_columns_are_told_the_call_to_use()
    {
        List<int>[] sets =
        [
            [1, 2],
            [1, 3],
        ];
        Refused<InvalidOperationException>(() => Run(sets), "differ, but", "WithJsonColumn(p => p)");
        var result = Run(sets, m => m.WithJsonColumn(p => p));
        Assert.That(result.Runs.Column<string>("Value"), Is.EqualTo(new[] { "[1,2]", "[1,3]" }));
    }

    [Test]
    public void Replicates_of_programs_that_started_together_are_not_read_as_one()
    {
        ExperimentBuilder<Dosed> Shard(int index) =>
            Over(new Dosed(index)).WithReplicates(2).WithShard(index, 2).WithVersion("1");
        var result = Shard(0).Run(Study, _ => Shard(1).Run(Study, Draw));
        Refused<InvalidDataException>(() => result.Table("draws"), "other parameters");
        Refused<InvalidDataException>(() => Experiment.Open(Study).Table("draws"), "other parameters");
    }

    [Test]
    public void Ids_are_made_of_plain_JSON()
    {
        // The SHA-256 of 12:[{"Days":7}]
        var ids = Run([new Town([new Levy(0.1)])], AsJson).Runs.Column<string>("Run");
        Assert.That(ids, Is.EqualTo(new[] { "5ac5c8861b6416a9-0" }));
    }

    [Test]
    public void A_folder_of_the_first_release_resumes_as_it_was_and_then_notices_changes()
    {
        CopyStored(Path.Combine("Version1", "json-study"), Study);
        var resumed = Run([new Town([new Levy(0.1)])], AsJson, replicates: 2);
        Assert.That(resumed.ReusedRuns, Is.EqualTo(1));
        Assert.That(_progress, Does.Contain("1 finished runs are from a release"));
        Assert.That(resumed.Table("draws").Column<string>("Policies"), Has.All.EqualTo("""[{"Days":7}]"""));

        Directory.Delete(Directory.GetDirectories(Path.Combine(Study, "_manifest", "finished"), "*-1")[0], true);
        Refused<InvalidOperationException>(() => Run([new Town([new Levy(0.2)])], AsJson), "was not done with");
    }

    [Test]
    public void A_stored_fingerprint_never_changes()
    {
        Run([new Town([new Levy(0.1)])], AsJson);
        var record = JsonNode.Parse(
            File.ReadAllText(Directory.GetFiles(Study, "run.json", SearchOption.AllDirectories)[0])
        )!;
        Assert.That((string?)record["fingerprint"], Is.EqualTo("9aad264959efd072-9aad264959efd072"));
    }

    private static RecorderBuilder<Town> AsJson(RecorderBuilder<Town> mapping) =>
        mapping.WithJsonColumn(p => p.Policies);

    private static string Levied(double rate) =>
        FormattableString.Invariant($$"""[{"$type":"Levy","Rate":{{rate}},"Days":7}]""");

    private void AssertNoticed<T>(Func<T> before, T after, Func<RecorderBuilder<T>, RecorderBuilder<T>>? mapping = null)
    {
        Run([before()], mapping);
        var files = Files();
        Refused<InvalidOperationException>(() => Run([after], mapping, replicates: 2), "position 0", "another folder");
        Assert.That(Files(), Is.EqualTo(files));
        Assert.That(Experiment.Open(Study).IsComplete, Is.True);
        Assert.That(Run([before()], mapping).ReusedRuns, Is.EqualTo(1));
    }

    [Test]
    public void A_folder_with_plain_JSON_takes_the_code_that_its_sets_bring()
    {
        CopyStored(Path.Combine("Version1", "json-study"), Study);
        Assert.That(Run([new Town([new Levy(0.1)])], AsJson).ReusedRuns, Is.EqualTo(1));
        var model = StoredModel.Read(new ExperimentFolder(Study), out _)!;
        Assert.That(model.OfSets.Keys, Has.One.StartsWith("the type Levy"));
    }

    private ExperimentResult Run<T>(
        T[] sets,
        Func<RecorderBuilder<T>, RecorderBuilder<T>>? mapping = null,
        int replicates = 1
    )
    {
        using var progress = new StringWriter();
        var result = Experiment.Over(sets, mapping).WithReplicates(replicates).WithProgress(progress).Run(Study, Draw);
        _progress = progress.ToString();
        return result;
    }

    private abstract record Policy(int Days = 7);

    private sealed record Levy(double Rate) : Policy;

    private sealed record Grant(double Rate) : Policy;

    private sealed record Town(List<Policy> Policies);

    private sealed record Logged(int Size, string Log, [property: NotMapped] string Host);

    private sealed class Dosed(int dose)
    {
        public int Days { get; } = 7;

        public int Total() => dose * Days;
    }

    private sealed class Defaulted
    {
        public int Days { get; } = 7;

        public List<int> Doses
        {
            get => field ??= [];
            set;
        }
    }
}
