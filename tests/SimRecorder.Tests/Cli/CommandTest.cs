using System.Diagnostics;
using System.Text;
using SimRecorder.Cli;

namespace SimRecorder.Tests;

internal sealed record Ended(int Code, string Results, string Messages);

/// <summary>Runs simrec on files of its own.</summary>
internal abstract class CommandTest : ExperimentTest
{
    protected static string Tool => typeof(Cli.Program).Assembly.Location;

    protected static Ended Simrec(params string[] arguments) => Simrec(CancellationToken.None, arguments);

    protected static Ended Simrec(CancellationToken stop, params string[] arguments)
    {
        using var results = new MemoryStream();
        using var messages = new StringWriter();
        var code = Cli.Simrec.Run(arguments, new Shell(results, messages), stop).Result;
        return new(code, Encoding.UTF8.GetString(results.ToArray()), messages.ToString());
    }

    /// <summary>Holds a command to one line on standard error, and nothing else.</summary>
    protected static void AssertFails(Ended ended, int code, params string[] words)
    {
        Assert.That((ended.Code, ended.Results), Is.EqualTo((code, "")), ended.Messages);
        Assert.That(
            ended.Messages,
            Does.Match(@"\Asimrec: [^\n]+\n\z").And.Not.Contain("Exception").And.Not.Contain("(Parameter")
        );
        foreach (var word in words)
            Assert.That(ended.Messages, Does.Contain(word));
    }

    protected static ProcessStartInfo StartInfo(params string[] arguments) => Programs.Managed(Tool, arguments);

    protected static Process Start(params string[] arguments) => Process.Start(StartInfo(arguments))!;

    protected string Written(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    protected string Recorded(string name, int people = 3, int steps = 4)
    {
        var path = PathOf(name);
        var setup = name.EndsWith(".parquet", default)
            ? Person.Setup.WriteToParquet(path)
            : Person.Setup.WriteToCsv(path);
        using var recorder = setup.Build();
        for (var t = 1; t <= steps; t++)
            recorder.RecordAll(t, Person.Crowd(people));
        return path;
    }

    /// <summary>Every file and folder in the test's own, with its size and its time of writing.</summary>
    protected List<string> Listing() =>
        [
            .. new DirectoryInfo(Folder)
                .GetFileSystemInfos("*", SearchOption.AllDirectories)
                .Select(entry =>
                    entry is FileInfo file
                        ? $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}"
                        : entry.FullName
                )
                .Order(),
        ];
}
