using Microsoft.Win32.SafeHandles;

namespace SimRecorder;

internal static class SharedFile
{
    public const FileShare WithWriters = FileShare.ReadWrite | FileShare.Delete;

    /// <summary>Opens, without a buffer, a file that a recorder may still be writing or replacing.</summary>
    public static FileStream OpenRead(string path) =>
        new(path, FileMode.Open, FileAccess.Read, WithWriters, bufferSize: 0);

    /// <summary>Fills the target from a place in a file. Several threads may do so at once.</summary>
    public static void ReadExactly(this SafeFileHandle file, Span<byte> target, long start)
    {
        for (var filled = 0; filled < target.Length; )
        {
            var read = RandomAccess.Read(file, target[filled..], start + filled);
            filled += read > 0 ? read : throw new EndOfStreamException();
        }
    }
}
