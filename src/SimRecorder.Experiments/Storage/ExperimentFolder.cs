using System.Globalization;
using System.Text.RegularExpressions;
using static System.IO.Path;

namespace SimRecorder;

/// <summary>
/// The names in an experiment's folder. Readers such as Spark skip those that start with an underscore.
/// </summary>
internal sealed partial class ExperimentFolder(string path)
{
    public const string IdentityFile = "experiment.json";
    public const string NamesFolder = "names";
    public const string ModelsFolder = "models";

    private const string EarlierFolder = "_earlier";
    private const string Unnamed = "unnamed";

    public string Path { get; private set; } = TrimEndingDirectorySeparator(path);

    /// <summary>The name of the study that is meant, or null for whichever is there.</summary>
    public string? Study { get; private init; }

    /// <summary>Whether <see cref="Check"/> goes after a study that has moved, as a result does.</summary>
    public bool Follows { get; set; }

    public bool HoldsItsStudy =>
        Study switch
        {
            null => true,
            Unnamed => File.Exists(Identity) && !Directory.Exists(Names),
            _ => File.Exists(Combine(Names, Study)),
        };

    /// <summary>Has a folder for each study that was set aside.</summary>
    public string Earlier => Combine(Path, EarlierFolder);

    /// <summary>The folder from which this one was set aside, or else this one.</summary>
    public ExperimentFolder Home =>
        new(
            GetDirectoryName(Path) is { } above && GetFileName(above) == EarlierFolder ? GetDirectoryName(above)! : Path
        );

    public string Manifest => Combine(Path, "_manifest");

    public string Plans => Combine(Manifest, "plans");

    public string Tables => Combine(Manifest, "tables");

    public string Finished => Combine(Manifest, "finished");

    public string Failed => Combine(Manifest, "failed");

    public string Packs => Combine(Manifest, "packs");

    public string Identity => Combine(Manifest, IdentityFile);

    public string Drafts => Combine(Manifest, "drafts");

    public string Models => Combine(Manifest, ModelsFolder);

    public string Seeds => Combine(Manifest, "seeds");

    public string Underway => Combine(Manifest, "underway");

    public string Uncounted => Combine(Manifest, "uncounted");

    public string WhyAside => Combine(Manifest, "set-aside.txt");

    private string Names => Combine(Manifest, NamesFolder);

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

    /// <summary>
    /// This folder, held to the study that it has now. One that was merged from several has several names.
    /// </summary>
    public ExperimentFolder Pinned()
    {
        var names = Directory.Exists(Names) ? Directory.GetFiles(Names) : [];
        return new(Path) { Study = GetFileName(names.Min(StringComparer.Ordinal)) ?? Unnamed };
    }

    /// <summary>Where its study lies once it has been set aside.</summary>
    public ExperimentFolder Aside() => new(Combine(Earlier, Study!)) { Study = Study };

    /// <summary>Keeps one study's runs from being read as another's, or stored among them.</summary>
    /// <exception cref="IOException">The study is no longer there.</exception>
    public void Check()
    {
        if (HoldsItsStudy)
            return;
        var home = new ExperimentFolder(Home.Path) { Study = Study };
        var found = Array.Find([home, home.Aside()], place => place.HoldsItsStudy);
        if (Follows && found is not null)
        {
            Path = found.Path;
            return;
        }

        var message = found is null
            ? $"The study in '{Path}' has been deleted or replaced while it was in use. Run or open it again."
            : $"Another program has moved the study in '{Path}' to '{found.Path}', with all its stored runs. "
                + "Programs that share a folder at one time need the same model, "
                + "with the same values in its variables.";
        throw new IOException(TerminalText.Escape(message));
    }

    /// <summary>For a reader that has just opened files by their paths.</summary>
    /// <exception cref="IOException">They may be another study's.</exception>
    public void CheckUnmoved()
    {
        if (!HoldsItsStudy)
            throw FileErrors.Changed(Path);
    }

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
