using System.Text;

namespace SimRecorder;

/// <summary>Tells a file's encoding from its first bytes if they show it, or else from all of them.</summary>
internal static class EncodingDetector
{
    private const int StartBytes = 4096;

    /// <returns>
    /// No encoding for a byte-order mark, which the reader follows, or for what may be UTF-8, which is not certain.
    /// </returns>
    /// <exception cref="InvalidDataException">The file is not text.</exception>
    public static (Encoding? Encoding, bool IsCertain) FromStart(KeptStart keptStart, string path)
    {
        using var text = keptStart.Look();
        var buffer = new byte[StartBytes];
        var start = buffer.AsSpan(0, text.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (HasByteOrderMark(start))
            return (null, IsCertain: true);
        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw FileErrors.CannotRead(path, "it is a workbook or a zip file, not text. Save the sheet as CSV.");
        if (start is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 32, ..])
            throw FileErrors.CannotRead(path, "it is a Parquet file. Use ParquetRecording.Open.");
        if (UnmarkedUtf16(start) is { } utf16)
            return (utf16, IsCertain: true);
        if (HasManyControlBytes(start))
            throw FileErrors.CannotRead(path, "it is not text. Pass a CSV file, or set Encoding in CsvReadOptions.");
        return (null, IsCertain: false);
    }

    /// <summary>What the byte-order mark says, or else UTF-8.</summary>
    public static Encoding ByMark(KeptStart start)
    {
        using var reader = new StreamReader(start.Look(), Encoding.UTF8);
        reader.Peek();
        return reader.CurrentEncoding;
    }

    /// <summary>Windows-1252 if the file has bytes that are not UTF-8, or else null.</summary>
    /// <exception cref="InvalidDataException">It mixes the two, or is in another code page.</exception>
    public static Encoding? FromWholeFile(Utf8Tally tally, string path)
    {
        const string fix = "Save it as UTF-8, or set Encoding in CsvReadOptions.";
        tally.Finish();
        if (!tally.HasInvalidBytes)
            return null;

        // Western text has its accents apart. Cyrillic, Greek or Chinese is such bytes one after another.
        if (tally.InvalidBytesInRuns * 3 > tally.InvalidBytes)
            throw FileErrors.CannotRead(path, $"it is neither UTF-8 nor Western text in Windows-1252. {fix}");

        // A few accents in Windows-1252 may be valid UTF-8 by chance.
        if (tally.ValidExtraBytes * 10 >= tally.InvalidBytes)
            throw FileErrors.CannotRead(path, $"it is partly UTF-8 and partly not. {fix}");
        return CodePagesEncodingProvider.Instance.GetEncoding(1252);
    }

    private static bool HasByteOrderMark(ReadOnlySpan<byte> start) =>
        start is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..];

    // Separators, digits and line ends have a zero byte in UTF-16, always on the same side.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        var evenZeros = 0;
        var oddZeros = 0;
        for (var i = 0; i + 1 < start.Length; i += 2)
        {
            if (start[i] == 0)
                evenZeros++;
            if (start[i + 1] == 0)
                oddZeros++;
        }

        var more = Math.Max(evenZeros, oddZeros);
        var areCommon = more * 10 > start.Length;
        var areOnOneSide = Math.Min(evenZeros, oddZeros) * 4 < more;
        if (!areCommon || !areOnOneSide)
            return null;
        return oddZeros > evenZeros ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    // More than one in fifty, though a short file may have four. Tabs and line ends do not count.
    private static bool HasManyControlBytes(ReadOnlySpan<byte> start)
    {
        var controls = start.ToArray().Count(value => value is < 9 or (> 13 and < 26));
        return controls * 50 > Math.Max(start.Length, 200);
    }
}
