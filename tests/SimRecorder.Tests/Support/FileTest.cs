using System.Diagnostics;

namespace SimRecorder.Tests;

/// <summary>Gives each test a folder of its own.</summary>
internal abstract class FileTest
{
    protected string Folder { get; private set; } = "";

    [SetUp]
    public void CreateFolder() => Folder = Directory.CreateTempSubdirectory("simrecorder-test-").FullName;

    [TearDown]
    public void DeleteFolder() => Directory.Delete(Folder, recursive: true);

    /// <summary>Reads a file that a recorder may still have open.</summary>
    protected static string ReadLive(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd();
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Runs a program in the folder, and gives what it printed.</summary>
    protected string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = Folder, RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(3))) process.Kill(entireProcessTree: true);
        process.WaitForExit();
        Assert.That(process.ExitCode, Is.Zero, () => string.Concat((output.Result + errors.Result).TakeLast(1500)));
        return output.Result;
    }
}
