namespace SimRecorder;

internal static class SharedFile
{
    public const FileShare WithWriters = FileShare.ReadWrite | FileShare.Delete;

    /// <summary>Opens, without a buffer, a file that a recorder may still be writing or replacing.</summary>
    public static FileStream OpenRead(string path) =>
        new(path, FileMode.Open, FileAccess.Read, WithWriters, bufferSize: 0);
}
