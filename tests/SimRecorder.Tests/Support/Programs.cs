using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SimRecorder.Tests;

internal static class Programs
{
    /// <summary>The <c>dotnet</c> that runs the tests, or null if they carry their own runtime.</summary>
    public static string? Host { get; } =
        Path.GetFullPath(Executable(RuntimeEnvironment.GetRuntimeDirectory() + "../../../dotnet")) is var host
        && File.Exists(host)
            ? host
            : null;

    public static void RequireHost()
    {
        if (Host is null)
            Assert.Ignore("Only dotnet can run a program with other files or settings.");
    }

    /// <summary>Starts a .NET program as the tests were started.</summary>
    public static ProcessStartInfo Managed(string assembly, params IEnumerable<string> arguments) =>
        Host is null
            ? Piped(Executable(Path.ChangeExtension(assembly, null)), arguments)
            : Piped(Host, [assembly, .. arguments]);

    public static ProcessStartInfo Piped(string program, IEnumerable<string> arguments) =>
        new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

    public static ProcessStartInfo With(this ProcessStartInfo start, string variable, string value)
    {
        start.Environment[variable] = value;
        return start;
    }

    public static ProcessStartInfo WithHeap(this ProcessStartInfo start, int mebibytes) =>
        start.With("DOTNET_GCHeapHardLimit", $"{mebibytes << 20:X}");

    public static string Run(string folder, string program, params string[] arguments) =>
        Run(folder, Piped(program, arguments));

    /// <summary>Runs a program in a folder, holds it to success, and gives what it printed.</summary>
    public static string Run(string folder, ProcessStartInfo start)
    {
        start.WorkingDirectory = folder;
        using var process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        Assert.That(process.ExitCode, Is.Zero, () => string.Concat((output.Result + errors.Result).TakeLast(1500)));
        return output.Result.Replace(Environment.NewLine, "\n", StringComparison.Ordinal);
    }

    private static string Executable(string name) => OperatingSystem.IsWindows() ? name + ".exe" : name;
}
