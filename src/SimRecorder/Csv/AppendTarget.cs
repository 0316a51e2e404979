using System.Text;

namespace SimRecorder;

/// <summary>What is in a file that rows are to be added to. Finding that out changes nothing.</summary>
/// <param name="Whole">Its whole records, with the header.</param>
/// <param name="RowCount">The rows among them.</param>
/// <param name="NeedsCutting">Whether it may have more than that, left by a crash.</param>
/// <param name="Sidecar">
/// Describes the old rows and the new together, but has the timeline of the old. Null if nothing is known of those.
/// </param>
internal sealed record AppendTarget(CsvContent Whole, long RowCount, bool NeedsCutting, Sidecar? Sidecar)
{
    /// <summary>What is known of the old rows.</summary>
    public RowFacts Facts { get; private init; } = RowFacts.None;

    /// <summary>How many of its rows are marks, if that is known.</summary>
    public long? Marks { get; private init; }

    /// <summary>Whether it has to be given columns for marks.</summary>
    public bool LacksMarks { get; private init; }

    /// <returns>Null if a crash left not even a header.</returns>
    /// <exception cref="IOException">The new rows do not belong in this file.</exception>
    public static AppendTarget? Inspect(string path, Sidecar wanted, CsvWriteOptions options, bool isCompressed)
    {
        using var file = SharedFile.OpenRead(path);
        var content = CsvContent.Of(path, file);
        var old = Sidecar.Read(path) is { } sidecar && sidecar.Fits(file) ? sidecar : null;
        if (content.IsCompressed != isCompressed)
            throw FileErrors.CannotAppend(path, "its name and its content disagree on whether it is gzip", "Rename it");
        var lacksMarks =
            old is not null
            && StoredMarks.ColumnIn(old.Schema) is null
            && StoredMarks.ColumnIn(wanted.Schema) is not null;
        var header = CsvFormatter.Header(lacksMarks ? StoredMarks.Recorded(wanted.Schema) : wanted.Schema, options);
        if (old is { FinalRowCount: { } rows })
        {
            CheckHeader(content, header);
            return new(content, rows, NeedsCutting: false, Merge(path, old, wanted))
            {
                Facts = old.Facts,
                Marks = lacksMarks ? 0 : old.Marks,
                LacksMarks = lacksMarks,
            };
        }

        var (whole, records, isTorn) = content.WholeRecords();
        if (old is not null)
        {
            if (records == 0)
                return null;
            CheckHeader(whole, header);
            return new(whole, records - 1, NeedsCutting: true, Merge(path, old, wanted))
            {
                Marks = lacksMarks ? 0 : null,
                LacksMarks = lacksMarks,
            };
        }

        CheckHeader(content, header);
        if (isTorn)
        {
            throw FileErrors.CannotAppend(
                path,
                "its last line is unfinished, and without a sidecar there is no telling whether a crash tore it",
                "End that line or delete it"
            );
        }

        // A gzip stream may lack its own end although its text is whole.
        return new(whole, records - 1, NeedsCutting: isCompressed, Sidecar: null);
    }

    /// <summary>The timeline of the old rows and some new ones.</summary>
    public DescribeTimeline Before(DescribeTimeline added)
    {
        var old = Sidecar!.Timeline;
        return RowCount == 0 ? added : isFinal => Timeline.Concat([old, added(isFinal)]);
    }

    private static void CheckHeader(CsvContent content, byte[] header)
    {
        // Enough to show in the message how a longer header goes on.
        const int extraBytes = 200;
        using var text = content.Open();
        var start = new byte[header.Length + extraBytes];
        var length = text.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        var found = Decode(start.AsSpan(0, length));
        var expected = Decode(header)[..^1];
        if (!StartsWithLine(found, expected))
        {
            throw FileErrors.CannotAppend(
                content.Path,
                $"its header is '{found.Split('\n', '\r')[0]}', and the new rows have '{expected}'",
                "Record the same columns"
            );
        }
    }

    private static string Decode(ReadOnlySpan<byte> bytes) => Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF');

    private static bool StartsWithLine(string text, string line) =>
        text.StartsWith(line, StringComparison.Ordinal) && text[line.Length..] is "" or ['\n' or '\r', ..];

    private static Sidecar Merge(string path, Sidecar old, Sidecar wanted)
    {
        if (old.GuardsFormulas != wanted.GuardsFormulas)
        {
            throw FileErrors.CannotAppend(
                path,
                $"it was written with GuardFormulas = {old.GuardsFormulas}",
                "Use the same setting"
            );
        }

        var columns = old.Schema.Columns.Zip(wanted.Schema.Columns, (before, now) => MergeColumn(path, before, now));
        return wanted with
        {
            Schema = new Schema(columns.Concat(wanted.Schema.Columns.Skip(old.Schema.Columns.Count))),
            Timeline = old.Timeline,
        };
    }

    private static SchemaColumn MergeColumn(string path, SchemaColumn before, SchemaColumn now)
    {
        if (before.Type != Sidecar.StoredType(now))
        {
            throw FileErrors.CannotAppend(
                path,
                $"its column '{before.Name}' holds {before.TypeName}, and the new rows have {now.TypeName}",
                "Record the same types"
            );
        }

        var hasLevels = before.Levels is not null || now.Levels is not null;
        var levels = hasLevels ? (now.Levels ?? []).Union(before.Levels ?? []) : null;
        var isNullable = before.IsNullable || now.IsNullable;

        // Only in marks may a column that is required have nulls.
        var hasNulls = StoredMarks.HasOwnNulls(before) || StoredMarks.HasOwnNulls(now);
        var metadata = now.Metadata.UnionBy(before.Metadata, entry => entry.Key);
        return new SchemaColumn(now.Name, before.Type, now.Role, now.Label ?? before.Label, isNullable, levels)
        {
            Metadata = metadata.Where(entry => !(hasNulls && StoredMarks.SaysRequired(entry))).ToDictionary(),
        };
    }
}
