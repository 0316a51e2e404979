using System.ComponentModel;
using System.Diagnostics;

namespace SimRecorder.Cli;

internal static class Browser
{
    /// <summary>With the program that <c>BROWSER</c> names, or else the system's own choice.</summary>
    public static bool TryOpen(string address)
    {
        try
        {
            var browser = Process.Start(StartOf(address));
            if (browser?.StartInfo.RedirectStandardInput == true)
            {
                browser.StandardInput.Close();
                browser.BeginOutputReadLine();
                browser.BeginErrorReadLine();
            }

            return true;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    private static ProcessStartInfo StartOf(string address)
    {
        var chosen = Environment.GetEnvironmentVariable("BROWSER");
        if (OperatingSystem.IsWindows() && string.IsNullOrEmpty(chosen))
            return new ProcessStartInfo(address) { UseShellExecute = true };

        // Without a display, a browser for text would take the terminal over.
        var usual = OperatingSystem.IsMacOS() ? "open" : "xdg-open";
        return new ProcessStartInfo(string.IsNullOrEmpty(chosen) ? usual : chosen, [address])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
    }
}
