using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis;

namespace SimRecorder.Tests;

/// <summary>The C# that the page shows sees only the public API, and must give the very numbers of its chart.</summary>
internal sealed class ViewCodeTests : ViewTest
{
    private static readonly string[] OfAnyTable =
    [
        "",
        "column=Weight&by=Mood&from=1.5&to=4",
        "column=Weight&where.Id=0,2&to=3",
        "column=+&where.Id=1..3",
        "view=histogram&column=Weight&by=Mood&bins=4&at=3",
        "view=histogram&column=Mood&all=yes",
        "view=scatter&at=2",
        "view=grid&column=Weight&cell=Min",
        "view=rows&start=4&where.Mood=Calm&where.X=1..",
    ];

    [Test]
    public void For_a_file([Values] bool onChange)
    {
        Fly(
            (onChange ? Birds.OnChange() : Birds).WriteToParquet(
                PathOf(OperatingSystem.IsWindows() ? "a {b}.parquet" : "a \"b\\.parquet")
            )
        );
        AssertCodeGivesNumbers(
            ViewerOf(PathOf(OperatingSystem.IsWindows() ? "a {b}.parquet" : "a \"b\\.parquet")),
            OfAnyTable
        );
    }

    [Test]
    public void For_an_experiment()
    {
        RunStudy(replicates: 3);
        string[] own =
        [
            "where.Place=%22a,+%22%22b%22%22%22&where.Replicate=1",
            "view=estimates&warmup=auto&outcome=TimeMean&where.Size=2",
            "view=runs&status=Finished&where.Size=1",
        ];
        AssertCodeGivesNumbers(ViewerOf(Study), [.. OfAnyTable, .. own]);
    }

    [Test]
    public void For_another_programs_file_with_flags_dates_and_odd_names()
    {
        var path = Written("a.csv", "Date;who;\"le\"\"vel\u2028\"\n01/02/2024;a;1,5\n01/02/2024;;2\n03/02/2024;a;4\n");
        var line = new System.CommandLine.Command("x");
        foreach (var flag in Cli.CsvFlag.All)
            line.Add(flag.CreateOption());
        var flags = Cli.CsvChoices.In(line.Parse("--day-first --encoding utf-8 --missing-values ? --separator ;"));
        AssertCodeGivesNumbers(
            new Cli.Viewer(new(path) { Csv = flags }),
            ["", "from=2024-02-02", "rows=changes&where.who=a,null", "view=histogram&all=no&at=2024-02-01"]
        );
    }

    private void AssertCodeGivesNumbers(Cli.Viewer viewer, string[] queries)
    {
        // One program for them all, as compiling takes long.
        var blocks = queries.Select(
            (query, i) =>
            {
                var reply = Reply(viewer, query);
                Assert.That((string?)reply["problem"], Is.Null, query);
                var body = ((string)reply["code"]!).Replace("using SimRecorder;", "");
                return $"{{ {body.Replace("Console.WriteLine(numbers);", $"numbers.WriteToCsv(args[{i}]);")} }}";
            }
        );
        using var image = new MemoryStream();
        var result = CSharp.Compile(("Page.cs", string.Concat(blocks.Prepend("using SimRecorder;")))).Emit(image);
        Assert.That(result.Diagnostics.Where(found => found.Severity >= DiagnosticSeverity.Warning), Is.Empty);

        string[] paths = [.. queries.Select((_, i) => PathOf($"numbers/{i}.csv"))];
        Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [paths], null);
        foreach (var (query, path) in queries.Zip(paths))
        {
            var saved = Encoding.UTF8.GetString(viewer.Numbers(SettingsOf(query)).Csv!);
            Assert.That(saved, Is.EqualTo(File.ReadAllText(path)), query);
            Assert.That(saved.Count(letter => letter == '\n'), Is.GreaterThan(1), query);
        }
    }
}
