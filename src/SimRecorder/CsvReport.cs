using System.Globalization;
using System.Text;

namespace SimRecorder;

/// <summary>How a text file was read: what was inferred, given as an option, or taken from its sidecar.</summary>
public sealed class CsvReport
{
    private const int MostLinesShown = 20;

    internal CsvReport(OpenedCsv file)
    {
        var (layout, inferred) = (file.Layout, file.Inferred);
        Recording = new Recording(file.Table);
        UsedSidecar = inferred is null;
        Separator = layout.Separator;
        IsAligned = layout.IsAligned;
        Encoding = layout.ActualEncoding;
        HeaderLines = layout.NameLines.AsReadOnly();
        SkippedLines = inferred?.Scan.Skipped.First ?? [];
        SkippedLineCount = inferred?.Scan.Skipped.Count ?? 0;
        DecimalSeparator = inferred is null ? '.' : inferred.Columns.DecimalMark;
        TextCauses = inferred?.Columns.TextCauses ?? [];
    }

    /// <summary>The table, as <see cref="CsvRecording.Open"/> gives it.</summary>
    public Recording Recording { get; }

    /// <summary>Whether the file is one of ours with a sidecar that fits it, so that nothing was inferred.</summary>
    public bool UsedSidecar { get; }

    /// <summary>The character between fields.</summary>
    public char Separator { get; }

    /// <summary>Whether any run of spaces and tabs counts as one separator.</summary>
    public bool IsAligned { get; }

    /// <summary>The encoding of the text.</summary>
    public Encoding Encoding { get; }

    /// <summary>The first line of the names, counted from 1, or 0 if there is none.</summary>
    public long HeaderLine => HeaderLines is [var first, ..] ? first : 0;

    /// <summary>All the lines of names and of their units.</summary>
    public IReadOnlyList<long> HeaderLines { get; }

    /// <summary>
    /// The first 1,000 lines that were left out as titles, comments or a footer. Blank ones are not listed.
    /// </summary>
    public IReadOnlyList<long> SkippedLines { get; }

    /// <summary>How many such lines there are.</summary>
    public long SkippedLineCount { get; }

    /// <summary>A point or a comma, or null if no number has either.</summary>
    public char? DecimalSeparator { get; }

    /// <summary>For each column that was found to be text, the cell that made it so.</summary>
    public IReadOnlyList<CsvTextCause> TextCauses { get; }

    /// <summary>All of it, in a few lines.</summary>
    public override string ToString()
    {
        string[] lines =
        [
            $"Encoding: {Encoding.WebName}",
            $"Separator: {(IsAligned ? "spaces" : Separator == '\t' ? "tab" : $"'{Separator}'")}",
            $"Decimal mark: {(DecimalSeparator is { } mark ? $"'{mark}'" : "none")}",
            $"Header lines: {List(HeaderLines, HeaderLines.Count)}",
            $"Skipped lines: {List(SkippedLines, SkippedLineCount)}",
            $"Columns: {Recording.Schema}",
            .. TextCauses.Select(cause => $"Text in {cause}"),
        ];
        return string.Join('\n', lines);
    }

    private static string List(IReadOnlyList<long> lines, long count)
    {
        var shown = count == 0 ? "none" : string.Join(", ", lines.Take(MostLinesShown));
        return count > MostLinesShown
            ? string.Create(CultureInfo.InvariantCulture, $"{shown} and {count - MostLinesShown} more")
            : shown;
    }
}
