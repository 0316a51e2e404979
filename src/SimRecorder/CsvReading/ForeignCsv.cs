using System.Runtime.ExceptionServices;

namespace SimRecorder;

/// <summary>
/// Works out the layout and the types of a file that no sidecar describes, in one pass over its text.
/// </summary>
/// <remarks>
/// Of several faults, the one reported is the first in this order: in the file's start, in its gzip data, in its
/// rows or their encoding, at its end, in a column's type.
/// </remarks>
internal static class ForeignCsv
{
    /// <param name="content">The file.</param>
    /// <param name="options">What the user has settled.</param>
    /// <param name="outdated">
    /// The sidecar from before another program saved the file. It still knows which columns are text, and their roles
    /// and labels.
    /// </param>
    public static InferredCsv Infer(CsvContent content, CsvReadOptions options, Sidecar? outdated)
    {
        var (scan, isTorn) = Scan(content, outdated is null ? options : AsWeWrite(options));

        try
        {
            var mayHaveFooter = options.FooterRows is null && outdated is null;
            if (mayHaveFooter && scan.Findings.LoneTotalLine is { } line)
                throw Footer(scan.Layout, line, "a total");

            // Spreadsheets end their last line, and a copy that was broken off does not.
            if (isTorn && outdated is not null && MayBeShortCopy(scan.Layout, outdated))
            {
                throw scan.Layout.Error(
                    "it is shorter than its sidecar says and seems cut off in its last line. "
                        + "Get a whole copy, or else end that line or delete it."
                );
            }

            var columns = ForeignColumns.Infer(scan, options, outdated);
            if (mayHaveFooter && EndsInMessage(scan, columns))
                throw Footer(scan.Layout, scan.Findings.LastLine, "a message");
            var isComplete = outdated is null || scan.Findings.RowCount >= outdated.FinalRowCount;
            return new(new ForeignSource(scan, columns, isComplete), scan, columns);
        }
        catch
        {
            scan.Dispose();
            throw;
        }
    }

    // Among aligned columns, a last line may happen to have as many words as they are.
    private static bool EndsInMessage(RowScan scan, ForeignColumns columns) =>
        scan is { Layout.IsAligned: true, Findings.RowCount: > 1 }
        && columns.TextCauses.Count(cause => cause.Line == scan.Findings.LastLine) > 1;

    private static InvalidDataException Footer(CsvLayout layout, long line, string what) =>
        layout.Error(
            $"line {line} looks like {what}, which would count as one more row. "
                + "Set FooterRows in CsvReadOptions: to 1 to leave it out, or to 0 to keep it."
        );

    // Whoever has saved a file of ours has left it one row of names, whatever its first row looks like.
    private static CsvReadOptions AsWeWrite(CsvReadOptions options) =>
        options with
        {
            HeaderRows = options.HeaderRows ?? 1,
            HasUnitsRow = options.HasUnitsRow ?? false,
        };

    private static (RowScan Scan, bool IsTorn) Scan(CsvContent content, CsvReadOptions options)
    {
        using var start = new KeptStart(content);
        RefuseOtherFormats(start, content.Path);

        // The layout first, so that a file past a limit is refused before all of it is read.
        var layout = LayoutDetector.Detect(start, content, options);
        using var text = new WatchedText(start.Pass());
        RowScan? scan = null;
        ExceptionDispatchInfo? rowFault = null;
        try
        {
            using var decoded = new DecodedText(text, layout, leaveOpen: true);
            scan = RowScan.Of(decoded, layout, options);
        }
        catch (Exception error) when (!text.HasFailed)
        {
            // It waits for the checks of the whole text, which may find its cause.
            rowFault = ExceptionDispatchInfo.Capture(error);
        }

        if (content.IsCompressed)
            CheckGzipEnd(text, content);
        rowFault?.Throw();
        text.ReadToEnd();
        return (scan ?? RowScan.InOnePiece(layout, options), text.IsTorn);
    }

    private static void RefuseOtherFormats(KeptStart start, string path)
    {
        using var bytes = start.Look();
        Span<byte> first = stackalloc byte[5];
        first = first[..bytes.ReadAtLeast(first, first.Length, throwOnEndOfStream: false)];
        if (first is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw FileErrors.CannotRead(path, "it is a workbook or a zip file, not text. Save the sheet as CSV.");
        if (first is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 32])
            throw FileErrors.CannotRead(path, "it is a Parquet file. Use ParquetRecording.Open.");
    }

    private static void CheckGzipEnd(WatchedText text, CsvContent content)
    {
        text.ReadToEnd();
        if (text.IsTorn && content.MayLackGzipEnd(text.BytesRead))
        {
            throw FileErrors.CannotRead(
                content.Path,
                "its gzip data is cut off in the middle of a row. "
                    + "Get a whole copy, or unpack it and delete its last line."
            );
        }
    }

    private static bool MayBeShortCopy(CsvLayout layout, Sidecar outdated)
    {
        var isShorter = layout.Content.Fingerprint.Length < outdated.Fingerprint.Length;
        var mayHaveSameSeparator = layout.Separator == outdated.Separator || layout.Names.Length == 1;
        return isShorter && mayHaveSameSeparator;
    }
}

/// <summary>A file's rows, and how they were found.</summary>
internal sealed record InferredCsv(ForeignSource Source, RowScan Scan, ForeignColumns Columns);
