using System.Globalization;
using System.Text.RegularExpressions;
using static System.IO.Path;

namespace SimRecorder;

/// <summary>
/// The names in an experiment's folder. Readers such as Spark skip those that start with an underscore.
/// </summary>
internal sealed partial record ExperimentFolder(string Path)
{
    public const string IdentityFile = "experiment.json";

    public string Manifest => Combine(Path, "_manifest");

    public string Plans => Combine(Manifest, "plans");

    public string Tables => Combine(Manifest, "tables");

    public string Finished => Combine(Manifest, "finished");

    public string Failed => Combine(Manifest, "failed");

    public string Packs => Combine(Manifest, "packs");

    public string Identity => Combine(Manifest, IdentityFile);

    public string Drafts => Combine(Manifest, "drafts");

    // Windows keeps a few names for devices.
    [GeneratedRegex(
        @"^(?!(con|prn|aux|nul|com[0-9]|lpt[0-9])\z)[\p{L}0-9][\p{L}0-9_-]{0,59}\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TableName { get; }

    public static bool IsTableName(string name) => TableName.IsMatch(name);

    /// <summary>
    /// Where a table's file lies in its run's folder, until it is published. No glob for Parquet files finds it there.
    /// </summary>
    public static string Unpublished(string runFolder, string table) => Combine(runFolder, table + ".rows");

    /// <returns>Null unless the file has the name that a pack's has.</returns>
    public static int? PackOf(string file) =>
        GetFileNameWithoutExtension(file).Split('-') is ["pack", var digits]
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var pack)
        && digits == Spell(pack)
            ? pack
            : null;

    public string FinishedRun(RunId run) => Combine(Finished, run.ToString());

    public string FailedRun(RunId run) => Combine(Failed, run.ToString());

    public string TableFolder(string table) => Combine(Path, table);

    public string Published(string table, RunId run) => Combine(Path, table, $"{run}.parquet");

    public string PackEntry(int pack) => Combine(Packs, Spell(pack));

    public string Published(string table, int pack) => Combine(Path, table, $"pack-{Spell(pack)}.parquet");

    /// <summary>
    /// It is no Parquet, so that other programs refuse a table while only some of its files are there.
    /// </summary>
    public string PackingMark(string table) => Combine(Path, table, "being-packed--call-Experiment.Open.parquet");

    private static string Spell(int pack) => pack.ToString("000000", CultureInfo.InvariantCulture);
}
