using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace SimRecorder.Tests;

/// <summary>
/// Follows the README's install steps, from a clone of the last commit, in a folder outside the checkout.
/// </summary>
[Explicit("Needs git, a package feed, and the programs that .ci/run installs.")]
[Category("OutsidePrograms")]
internal sealed class InstallTests
{
    private static readonly string[] Steps =
    [
        .. Page.Readme.Blocks("sh").Skip(1).Select(block => block.Lines.ToString()),
    ];
    private static readonly string Example = Page.Readme.Blocks("csharp").First().Lines.ToString();
    private static readonly string Expected = Page.Readme.OutputOf(Page.Readme.Blocks("csharp").First())!;

    private string _root = "";

    private string Model => Path.Combine(_root, "model");

    [OneTimeSetUp]
    public void CloneAndPack()
    {
        _root = Directory.CreateTempSubdirectory("simrecorder-install-").FullName;
        Programs.Run(_root, "git", "clone", new Uri(Repository.PathOf(".")).AbsoluteUri, "clone");
        Shell(
            Directory.CreateDirectory(Model).FullName,
            Steps[0].Replace("path/to/clone", "../clone", StringComparison.Ordinal)
        );
    }

    [OneTimeTearDown]
    public void DeleteFolder() => Directory.Delete(_root, recursive: true);

    [Test]
    public void The_example_runs_as_a_project()
    {
        var folder = Directory.CreateDirectory(Path.Combine(Model, "project")).FullName;
        Shell(folder, Steps[1]);
        File.WriteAllText(Path.Combine(folder, "Program.cs"), Example);
        Assert.That(Shell(folder, "dotnet run").TrimEnd(), Is.EqualTo(Expected));
    }

    [Test]
    public void The_example_runs_as_a_single_file([Values] bool isCompiled)
    {
        var folder = Directory.CreateDirectory(Path.Combine(Model, $"file-{isCompiled}")).FullName;
        var directives = Page.Readme.Blocks("text").Last().Lines.ToString().Split('\n');
        File.WriteAllLines(Path.Combine(folder, "app.cs"), [.. isCompiled ? directives : directives[..1], Example]);
        Assert.That(Shell(folder, "dotnet run app.cs").TrimEnd(), Is.EqualTo(Expected));
    }

    [Test]
    public async Task The_tool_installs_and_works_outside_the_checkout()
    {
        // Into a folder of the test's own, and not for the whole machine.
        var tools = Path.Combine(_root, "tools");
        Shell(Model, Steps[2].Replace("--global", $"--tool-path '{tools}'", StringComparison.Ordinal));
        var simrec = Path.Combine(tools, "simrec");
        File.WriteAllText(Path.Combine(_root, "lake.csv"), "day,level\n1,4.5\n2,4.25\n");
        Programs.Run(_root, simrec, "convert", "lake.csv", "lake.parquet");
        Assert.That(
            Programs.Run(_root, simrec, "head", "lake.parquet"),
            Is.EqualTo("day  level\n  1    4.5\n  2   4.25\n")
        );

        using var viewer = Process.Start(
            new ProcessStartInfo(simrec, ["view", "lake.parquet", "--no-browser"])
            {
                WorkingDirectory = _root,
                RedirectStandardOutput = true,
            }
        )!;
        try
        {
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            var address = await viewer.StandardOutput.ReadLineAsync();
            Assert.That(await http.GetStringAsync(address), Does.Contain("plotly.js"));
            Assert.That(await http.GetStringAsync(address + "plotly.js"), Does.Contain("plotly.js v2"));
            Assert.That(await http.GetStringAsync(address + "chart"), Does.Contain("\"mean\":[4.5,4.25]"));
        }
        finally
        {
            viewer.Kill();
        }
    }

    [Test]
    public void Each_package_has_a_description_tags_a_README_symbols_and_XML_docs()
    {
        foreach (var name in Directory.GetDirectories(Repository.PathOf("src")).Select(Path.GetFileName))
        {
            using var package = ZipFile.OpenRead(
                Directory.GetFiles(Path.Combine(Model, "packages"), $"{name}.?.?.?.nupkg").Single()
            );
            using var symbols = ZipFile.OpenRead(
                Directory.GetFiles(Path.Combine(Model, "packages"), $"{name}.?.?.?.snupkg").Single()
            );
            Assert.That(
                package.Entries.Concat(symbols.Entries).Select(entry => entry.Name),
                Is.SupersetOf(new[] { "README.md", $"{name}.dll", $"{name}.xml", $"{name}.pdb" })
            );
            var metadata = XDocument
                .Load(package.GetEntry($"{name}.nuspec")!.Open())
                .Descendants()
                .ToLookup(element => element.Name.LocalName, element => element.Value);
            Assert.That(metadata["tags"].Single(), Does.Contain("simulation"), name);
            Assert.That(metadata["description"].Single(), Does.EndWith("."), name);
        }
    }

    [Test]
    public void The_packages_depend_on_each_others_exact_version()
    {
        var needed = new List<(string?, string?)>();
        foreach (var path in Directory.GetFiles(Path.Combine(Model, "packages"), "*.nupkg"))
        {
            using var package = ZipFile.OpenRead(path);
            var nuspec = XDocument.Load(
                package.Entries.Single(entry => Path.GetExtension(entry.Name) == ".nuspec").Open()
            );
            var dependencies = nuspec.Descendants().Where(element => element.Name.LocalName == "dependency");
            needed.AddRange(
                dependencies.Select(other => (other.Attribute("id")?.Value, other.Attribute("version")?.Value))
            );
        }

        var ours = needed.Where(other => other.Item1!.StartsWith("SimRecorder", StringComparison.Ordinal));
        var version = typeof(Recorder).Assembly.GetName().Version!.ToString(3);
        Assert.That(ours.Select(other => other.Item2).ToList(), Has.Count.EqualTo(7).And.All.EqualTo($"[{version}]"));
    }

    [Test]
    public void The_notebook_shows_a_recording_a_frame_a_table_and_a_plot()
    {
        var clone = Path.Combine(_root, "clone");
        Shell(clone, new Page(Repository.PathOf("docs/notebooks.md")).Blocks("sh").Single().Lines.ToString());
        var outputs = JsonNode.Parse(File.ReadAllText(Path.Combine(clone, "artifacts", "Epidemic.ipynb")))!["cells"]!
            .AsArray()
            .SelectMany(cell => cell!["outputs"]?.AsArray() ?? [])
            .ToList();
        Assert.That(outputs.Select(output => (string?)output!["output_type"]), Has.None.EqualTo("error"));

        var shown = outputs
            .TakeLast(4)
            .Select(output => string.Concat(output!["data"]!["text/html"]!.AsArray().Select(line => (string?)line)))
            .ToList();
        Assert.That(shown, Has.None.Contains("dni-treeview"), "That is how the notebook shows any object.");
        Assert.That(shown[0], Does.Contain(">1999<").And.Contain("160,000 rows, 5 columns"));
        Assert.That(shown[1], Does.Contain(">Recovered<").And.Contain(">1777<"));
        Assert.That(shown[2], Does.Contain("Days ill").And.Contain("(n=1777)").And.Contain("&lt;0.001"));
        Assert.That(shown[3], Does.Contain("data:image/png;base64,iVBOR").And.Length.GreaterThan(10_000));
    }

    // With a cache of its own, where no earlier build of this version can stand in for the new one.
    private string Shell(string folder, string commands) =>
        Programs.Run(folder, "env", $"NUGET_PACKAGES={Path.Combine(_root, "cache")}", "sh", "-ec", commands);
}
