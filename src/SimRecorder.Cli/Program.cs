namespace SimRecorder.Cli;

/// <summary>The command <c>simrec</c>.</summary>
public static class Program
{
    /// <summary>Runs it in this process's console.</summary>
    /// <returns>0 on success, 1 if the input cannot be used, 2 for a wrong command line, 130 if interrupted.</returns>
    public static Task<int> Main(string[] args) => Simrec.Run(args, Shell.OfProcess(), CancellationToken.None);
}
