using System.Net;
using System.Net.Sockets;
using System.Text;
using SimRecorder.Cli;

namespace SimRecorder.Tests;

internal sealed class TerminalTests : CommandTest
{
    private static readonly string[] ReadingCommands = ["head", "describe", "view"];

    [Test]
    public void Head_prints_the_first_rows([Values("a.csv", "a.csv.gz", "a.parquet")] string name) =>
        Assert.That(
            Simrec("head", Recorded(name), "-n", "2", "--columns", "Id,timestep"),
            Is.EqualTo(new Ended(0, "Id  Timestep\n 0         1\n 1         1\n", ""))
        );

    [Test]
    public void A_file_is_read_by_what_it_holds()
    {
        File.Move(Recorded("a.parquet"), PathOf("@data"));
        Assert.That(Simrec("head", PathOf("@data")).Results, Does.StartWith("Timestep  Id  Age"));
        Assert.That(
            Simrec("head", Written("b.csv", "PAR1,PAR2\n1,2\n")).Results,
            Is.EqualTo("PAR1  PAR2\n   1     2\n")
        );
    }

    [Test]
    public void Describe_says_what_was_recorded_or_inferred()
    {
        var own = Simrec("describe", Recorded("a.csv")).Results;
        Assert.That(
            own,
            Does.Contain("Rows: 12\nComplete: yes").And.Contain("Timestep  long  Time\nId        int   Key")
        );
        Assert.That(own, Does.Contain("Mean (sd): 2.5 (1.17)"));

        var foreign = Simrec("describe", Written("b.csv", "# lake\nday;level\n1;4,5\n2;dry\n")).Results;
        Assert.That(
            foreign,
            Does.Contain("Separator: ';'").And.Contain("Skipped lines: 1").And.Contain("'dry' on line 4")
        );

        using var open = Person.Setup.OnChange().WriteToCsv(PathOf("c.csv")).Build();
        Assert.That(
            Simrec("describe", PathOf("c.csv")).Results,
            Does.Contain("Rows: 0, recorded on change\nComplete: no")
        );
    }

    [Test]
    public void Describe_of_a_large_table_gives_a_summary_that_streams() =>
        Assert.That(
            Simrec("describe", Recorded("a.parquet", people: 900, steps: 4000)).Results,
            Does.Match(@"Age +44.5 +25.9\d+ +0 +89\n").And.Contain("fewer --columns")
        );

    [Test]
    public void Names_and_values_cannot_steer_the_terminal([Values("head", "describe")] string command)
    {
        var name = OperatingSystem.IsWindows() ? "a\u202e.csv" : "a\e[2J.csv";
        var ended = Simrec(command, Written(name, "id,\e]0;x\a\n1,\"\e[31m\r\u202e\"\n2,b\n"));
        Assert.That(ended.Results, Does.Contain(@"\u001b]0;x\u0007").And.Contain(@"\u001b[31m"));
        Assert.That(ended.Results.Where(letter => letter is '\e' or '\a' or '\r' or '\u202e'), Is.Empty);
        Assert.That(Simrec(command, PathOf("\e[2J")).Messages, Does.Contain(@"\u001b[2J"));
    }

    [Test]
    public void Bad_input_gives_one_line([ValueSource(nameof(ReadingCommands))] string command)
    {
        var whole = File.ReadAllBytes(Recorded("whole.parquet"));
        File.WriteAllBytes(PathOf("cut.parquet"), whole[..^20]);
        File.WriteAllBytes(PathOf("spoiled.parquet"), [.. whole[..^30], .. new byte[22], .. whole[^8..]]);
        AssertFails(Simrec(command, PathOf("none.csv")), 1, "no file or folder", "none.csv");
        AssertFails(Simrec(command, Written("empty.csv", "")), 1, "it is empty");
        AssertFails(Simrec(command, Written("ragged.csv", "a,b\n1,2\n1,2\n3\n")), 1, "line 4");
        AssertFails(Simrec(command, PathOf("cut.parquet")), 1, "still open, or is damaged");
        AssertFails(Simrec(command, PathOf("spoiled.parquet")), 1, "damaged");
        AssertFails(Simrec(command, Written("text.parquet", "a,b\n1,2\n")), 1, "not Parquet");
        AssertFails(Simrec(command, Directory.CreateDirectory(PathOf("bare")).FullName), 1, "no Parquet files");
        AssertFails(Simrec(command, PathOf("whole.parquet"), "--columns", "Agee"), 1, "The nearest is 'Age'");
    }

    [TestCase("1,2\n3,4\n5,6\n", "Set --header-line to", "--header-line 0", "Column1")]
    [TestCase(
        "day\n01/02/2024\n",
        "Set --day-first to true or false, or name the column in --text-columns",
        "--day-first false",
        "2024-01-02"
    )]
    [TestCase("day\n01/02/2024\n", "--day-first", "--day-first", "2024-02-01")]
    [TestCase("a;b\n1,234;2\n", "--decimal-separator to '.' or ','", "--decimal-separator ,", "1.234")]
    [TestCase("a,b\nx,1\ny,2\nTotal,3\n", "Set --footer-rows to 1 to leave", "--footer-rows 0", "Total")]
    [TestCase(
        "a,b\n1,2\n#3,4\n5,6\n",
        "Set --comment-prefixes to '#' to leave it out, or to '' to keep it",
        "--comment-prefixes ",
        "#3"
    )]
    [TestCase("a\n1\n\n2\n", "Set --blank-lines-are-missing to true", "--blank-lines-are-missing true", "null")]
    public void An_error_names_the_flag_that_settles_it(string text, string advice, string flags, string cell)
    {
        var path = Written("HeaderLine.csv", text);
        var refusal = Simrec("head", path);
        AssertFails(refusal, 1, advice, "HeaderLine.csv");
        Assert.That(refusal.Messages, Does.Not.Contain("CsvReadOptions"));
        Assert.That(Simrec(["head", path, .. flags.Split(' ')]).Results, Does.Contain(cell));
    }

    [Test]
    public void Every_reading_option_has_its_flag()
    {
        var properties = typeof(CsvReadOptions).GetProperties().Select(property => property.Name);
        Assert.That(CsvFlag.All.Select(flag => flag.Property), Is.EquivalentTo(properties));

        File.WriteAllBytes(
            PathOf("a.txt"),
            CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("имя\tid\n-\t007\n")
        );
        var ended = Simrec(
            "head",
            PathOf("a.txt"),
            "--encoding",
            "windows-1251",
            "--separator",
            "tab",
            "--missing-values",
            "-"
        );
        Assert.That(ended.Results, Is.EqualTo("имя   id\nnull  007\n"));
    }

    [TestCase("", "Name a command")]
    [TestCase("hed FILE", "The nearest is 'head'")]
    [TestCase("head", "FILE is missing")]
    [TestCase("head --row FILE", "no option '--row'")]
    [TestCase("head FILE -n many", "'many'")]
    [TestCase("head FILE -n -1", "--rows")]
    [TestCase("head FILE --header-line -2", "--header-line cannot be '-2'")]
    [TestCase("head FILE --separator ab", "--separator cannot be 'ab'")]
    [TestCase("head FILE --encoding klingon", "--encoding")]
    [TestCase("head FILE --header-line 1", "--header-line is for CSV")]
    [TestCase("head FILE --table daily", "--table is for experiments")]
    [TestCase("view FILE --port 70000", "--port")]
    [TestCase("convert FILE out.xlsx", "names no format")]
    public void A_wrong_command_line_gives_one_line(string line, string cause)
    {
        var path = Recorded("a.parquet");
        var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word == "FILE" ? path : word);
        AssertFails(Simrec([.. words]), 2, cause);
    }

    [Test]
    public void Each_help_has_examples_that_parse(
        [Values("", "view", "head", "describe", "convert", "status", "pack")] string command
    )
    {
        var help = Simrec([.. command == "" ? [] : new[] { command }, "--help"]);
        Assert.That((help.Code, help.Messages), Is.EqualTo((0, "")));
        var examples = help
            .Results.Split("Examples:\n")[1]
            .Split('\n')
            .Where(line => line.StartsWith("  simrec", default))
            .ToList();
        Assert.That(examples, Is.Not.Empty);

        // Their files do not exist, which is not a fault of the command line.
        foreach (var example in examples)
        {
            var words = example.Split('#', '|')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            Assert.That(Simrec(words[1..]).Code, Is.Not.EqualTo(2), example);
        }
    }

    [Test]
    public void A_port_in_use_gives_one_line()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        var port = $"{((IPEndPoint)other.LocalEndpoint).Port}";
        AssertFails(Simrec("view", Recorded("a.csv"), "--no-browser", "--port", port), 1, $"Port {port} is in use");
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_closed_pipe_ends_it_quietly([Values("head", "convert")] string command)
    {
        var path = Recorded("a.parquet", people: 1000, steps: 100);
        using var process = command == "head" ? Start(command, path, "-n", "100000") : Start(command, path, "-");
        Assert.That(process.StandardOutput.ReadLine(), Does.StartWith("Timestep"));
        process.StandardOutput.Close();
        Assert.That(process.StandardError.ReadToEnd(), Is.Empty);
        process.WaitForExit();
        Assert.That(process.ExitCode, Is.Zero);
    }

    [TestCase("", true)]
    [TestCase("1", false)]
    [Explicit("Needs script, for a terminal.")]
    [Category("OutsidePrograms")]
    public void Colour_is_for_a_terminal_unless_NO_COLOR_is_set(string noColour, bool hasColour)
    {
        var line = $"'{Programs.Host}' '{Tool}' head '{Recorded("a.csv")}'";
        var shown = Run("env", $"NO_COLOR={noColour}", "TERM=xterm", "script", "-qec", line, "/dev/null");
        Assert.That(shown, Does.Contain("Timestep"));
        Assert.That(shown.Contains("\e[1m"), Is.EqualTo(hasColour));
    }

    [Test]
    public void Status_counts_the_runs_and_gives_each_error()
    {
        var study = Over(new { Status = 1, Count = 1 }, new { Status = 2, Count = 1 })
            .WithReplicates(3)
            .WithShard(0, 2);
        var failure = Refused<ExperimentException>(() => study.Run(Study, run =>
            {
                Draw(run);
                if (run.Parameters.Status == 2)
                    throw new InvalidOperationException("No \e[2Jluck");
            }));
        var states = failure.Result.Runs.Column<RunStatus>("RunStatus");
        var (done, failed) = (
            states.Count(state => state == RunStatus.Finished),
            states.Count(state => state == RunStatus.Failed)
        );
        var before = Listing();

        var ended = Simrec("status", Study);
        Assert.That(ended.Results, Does.StartWith($"6 runs: {done} done, {failed} failed, 3 left\nTables: draws\n"));
        Assert.That(
            ended.Results,
            Does.Contain("failed: Status = 2, Count = 1, Replicate = ").And.Contain(@"No \u001b[2Jluck")
        );
        Assert.That((ended.Code, ended.Messages), Is.EqualTo((0, "")));
        Assert.That(Listing(), Is.EqualTo(before));
        AssertFails(Simrec("status", Folder), 1, "holds no experiment");
        AssertFails(Simrec("pack", PathOf("none")), 1, "no folder");
    }

    [Test]
    public void Status_lists_the_earlier_studies_and_a_run_whose_file_is_gone()
    {
        Over(1, 2, 3).WithVersion("first").Run(Study, Draw);
        var run = Over(1, 2).Run(Study, Draw).Runs.Column<string>("Run")[0];
        File.Delete(Path.Combine(Study, "draws", run + ".parquet"));
        var earlier = Directory.GetDirectories(Path.Combine(Study, "_earlier")).Single();
        var bytes = Directory
            .GetFiles(earlier, "*", SearchOption.AllDirectories)
            .Sum(file => new FileInfo(file).Length);

        var results = Simrec("status", Study).Results;
        Assert.That(results, Does.StartWith("2 runs: 1 done, 0 failed, 1 left\n"));
        Assert.That(
            results,
            Does.Contain(FormattableString.Invariant($"  {earlier}: version 'first', 3 runs, {bytes / 1e3:0.0} kB\n"))
        );
        Assert.That(results, Does.Contain("Set aside with: The version has changed from 'first' to none"));
        Assert.That(results, Does.Contain($"Run {run} is not done: Value = 1").And.Contain("'draws' is gone"));
        Assert.That(Simrec("status", earlier).Results, Does.StartWith("3 runs: 3 done"));
    }

    [Test]
    public void Pack_keeps_the_tables()
    {
        var before = Everything(Over(new Box<int>(1), new Box<int>(2)).WithReplicates(3).Run(Study, Draw));
        Assert.That(Simrec("pack", Study).Results, Does.EndWith("The tables were in 6 files, and are in 1.\n"));
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(before));
        Assert.That(Simrec("head", Study).Results.Split('\n'), Has.Length.EqualTo(8));
    }
}
