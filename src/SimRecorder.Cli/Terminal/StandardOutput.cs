using Microsoft.Win32.SafeHandles;

namespace SimRecorder.Cli;

internal static class StandardOutput
{
    private const int BrokenPipe = 32;

    /// <summary>Unlike the console's own stream, that of a pipe says when nobody reads it any more.</summary>
    public static Stream Open()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
            return Console.OpenStandardOutput();

        // In a file, it would keep a position of its own, and write over what the shell has added.
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? Console.OpenStandardOutput() : stream;
    }

    public static bool IsClosed(Exception error) => error is IOException { HResult: BrokenPipe };
}
