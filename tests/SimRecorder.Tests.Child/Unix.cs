using System.Runtime.InteropServices;

namespace SimRecorder.Tests.Child;

public static class Unix
{
    public const int Hangup = 1;
    public const int Interrupt = 2;
    public const int Terminate = 15;

    private const int SizeOfCore = 4;

    public static void Send(int process, int signal)
    {
        if (Kill(process, signal) != 0)
            throw new InvalidOperationException($"Process {process} took no signal.");
    }

    /// <summary>
    /// Has this process end by a signal, and leave no core. A job in the background of a shell ignores Ctrl+C, and one
    /// under nohup a closed terminal. It must come before the console is used.
    /// </summary>
    public static void BeMortal()
    {
        if (OperatingSystem.IsWindows())
            return;
        Array.ForEach([Hangup, Interrupt], signal => SetHandler(signal, handler: 0));
        _ = SetLimit(SizeOfCore, [0, 0]);
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetHandler(int signal, nint handler);

    [DllImport("libc", EntryPoint = "setrlimit")]
    private static extern int SetLimit(int resource, long[] softAndHard);
}
