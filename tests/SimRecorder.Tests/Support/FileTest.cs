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

    protected string Run(string program, params string[] arguments) => Programs.Run(Folder, program, arguments);

    protected string Run(ProcessStartInfo start) => Programs.Run(Folder, start);

    /// <summary>Copies a folder that an earlier release has written, so that a test can add to it.</summary>
    protected static void CopyStored(string name, string target) =>
        CopyFolder(Path.Combine(TestContext.CurrentContext.TestDirectory, "Formats", name), target);

    protected static void CopyFolder(string source, string target)
    {
        // A live recorder shares none of its drafts.
        var files = Directory.GetFiles(source, "*", SearchOption.AllDirectories);
        foreach (var file in files.Where(file => Path.GetExtension(file) != ".tmp"))
        {
            var copy = new FileInfo(Path.Combine(target, Path.GetRelativePath(source, file)));
            copy.Directory!.Create();
            using var from = SharedFile.OpenRead(file);
            using var to = copy.Create();
            from.CopyTo(to);
        }
    }
}
