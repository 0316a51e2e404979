using System.Reflection;

namespace SimRecorder.Cli;

/// <summary>The files of the page, which are all inside assemblies.</summary>
internal static class PageFiles
{
    public const string ChartLibrary = "plotly.js";

    private static readonly Dictionary<string, string> Types = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
    };

    /// <returns>Null if there is none of that name.</returns>
    public static (Stream Content, string Type)? Open(string name)
    {
        var content =
            name == ChartLibrary ? Plotly() : typeof(PageFiles).Assembly.GetManifestResourceStream($"Page/{name}");
        return content is null ? null : (content, Types[Path.GetExtension(name)]);
    }

    // Its name has the version in it.
    private static Stream? Plotly()
    {
        var assembly = Assembly.Load("Plotly.NET");
        var name = assembly
            .GetManifestResourceNames()
            .Single(name => name.EndsWith(".min.js", StringComparison.Ordinal));
        return assembly.GetManifestResourceStream(name);
    }
}
