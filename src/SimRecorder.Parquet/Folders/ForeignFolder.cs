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
        foreach (var subfolder in Directory.GetDirectories(folder).Where(IsData))
            RefuseIfItHasData(subfolder);
        var files = Directory.GetFiles(folder, "*.parquet").Where(IsData).ToList();
        if (files.Count == 0)
            throw FileErrors.CannotRead(folder, "it has no Parquet files. Check the path.");
        return [.. files.OrderBy(PadNumbers, StringComparer.Ordinal)];
    }

    /// <summary>Writers start the names of their own files and folders with a dot or an underscore.</summary>
    public static bool IsData(string path) => Path.GetFileName(path)[0] is not ('.' or '_');

    /// <summary>For a subfolder that is no partition. Whether its files belong to the table is not known.</summary>
    public static void RefuseIfItHasData(string subfolder)
    {
        if (HasData(subfolder))
        {
            throw FileErrors.CannotRead(
                subfolder,
                "it has Parquet files, and is not named as a partition. "
                    + "Name each such folder as key=value to read them as one table, or open it by itself, or move it."
            );
        }
    }

    private static bool HasData(string folder) =>
        Directory.EnumerateFiles(folder, "*.parquet").Any(IsData)
        || Directory.EnumerateDirectories(folder).Where(IsData).Any(HasData);

    private static string PadNumbers(string path) =>
        Numbers.Replace(path, number => number.Value.PadLeft(PaddedDigits, '0'));
}
