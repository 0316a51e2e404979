using System.Text.RegularExpressions;

namespace SimRecorder;

/// <summary>Finds the data in a folder that has no parts of ours, such as one that Spark wrote.</summary>
internal static partial class ForeignFolder
{
    private const int PaddedDigits = 20;

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Numbers { get; }

    /// <summary>Its Parquet files by name, with <c>data_2</c> before <c>data_10</c>.</summary>
    public static List<string> Files(string folder)
    {
        var files = Directory.GetFiles(folder, "*.parquet").Where(IsData).ToList();
        if (files.Count == 0)
            throw FileErrors.CannotRead(folder, "it has no Parquet files. Check the path.");
        return [.. files.OrderBy(PadNumbers, StringComparer.Ordinal)];
    }

    /// <summary>Writers start the names of their own files and folders with a dot or an underscore.</summary>
    public static bool IsData(string path) => Path.GetFileName(path)[0] is not ('.' or '_');

    private static string PadNumbers(string path) =>
        Numbers.Replace(path, number => number.Value.PadLeft(PaddedDigits, '0'));
}
