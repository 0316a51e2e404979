using System.Text;

namespace SimRecorder;

/// <summary>Finds the character between a file's fields.</summary>
internal static class SeparatorDetector
{
    // Of two that fit equally well, the earlier is the less likely to be part of a value.
    private static readonly char[] Separators = ['\t', ';', ',', '|'];

    /// <summary>The separator that a first line such as <c>sep=;</c> names, if there is one.</summary>
    public static char? Declared(DecodedText text)
    {
        const string prefix = "sep=";
        var buffer = new byte[8];
        ReadOnlySpan<char> line = Encoding.UTF8.GetString(
            buffer,
            0,
            text.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)
        );
        line = line.TrimStart('"');
        if (!line.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
            return null;
        if (line[prefix.Length..] is not [var separator, var next, ..])
            return null;
        var endsThere = next is '\r' or '\n' or '"' || next == separator;
        return endsThere && CsvSeparator.IsAllowed(separator) ? separator : null;
    }

    /// <summary>The first records of a file, split by the separator that fits them best.</summary>
    public static LayoutSample Best(CsvLayout layout, Func<CsvLayout, LayoutSample> readSample)
    {
        var samples = SampleEach(
            [.. Separators.Select(separator => layout with { Separator = separator }), Aligned(layout)],
            readSample
        );
        var aligned = samples.Find(sample => sample.Layout.IsAligned);
        if (aligned is null || samples.Count == 1)
            return BestOf(samples);
        samples.Remove(aligned);
        var best = BestOf(samples);
        aligned = WithBestGaps(aligned, readSample);
        return AlignedColumns.AreLikelier(aligned, best) ? aligned : best;
    }

    /// <summary>
    /// The same for a separator that is known. With spaces, two in a row may stand around an empty field.
    /// </summary>
    public static LayoutSample Given(CsvLayout layout, Func<CsvLayout, LayoutSample> readSample)
    {
        if (layout.Separator != ' ')
            return readSample(layout);
        var samples = SampleEach([layout, Aligned(layout)], readSample);
        var both = samples.Select(sample => sample.Layout.IsAligned ? WithBestGaps(sample, readSample) : sample);
        return both.MaxBy(sample => (sample.Fit, sample.All.Count, RankAmongEqualFits(sample)))!;
    }

    private static LayoutSample WithBestGaps(LayoutSample aligned, Func<CsvLayout, LayoutSample> readSample)
    {
        if (aligned.FieldCount < 2)
            return aligned;
        var wide = SampleEach([aligned.Layout with { HasWideGaps = true }], readSample)[0];
        return AlignedColumns.HaveSpacesInCells(wide, aligned) ? wide : aligned;
    }

    private static CsvLayout Aligned(CsvLayout layout) => layout with { Separator = ' ', IsAligned = true };

    // Padding could put a name and its values in different columns, even if each line has as much of it.
    private static int RankAmongEqualFits(LayoutSample sample)
    {
        if (sample.Layout.IsAligned)
            return 0;
        return sample.Full is [var first, ..] && first.Fields.Skip(1).Contains("") ? -1 : 1;
    }

    private static LayoutSample BestOf(List<LayoutSample> samples)
    {
        var best = samples.MaxBy(sample => sample.Fit)!;

        // The numbers of a single column may have decimal commas.
        var commasSplitFirstLine = best.Layout.Separator == ',' && best.Records is [{ Fields.Length: not 1 }, ..];
        if (IsOneColumnOfValues(samples[0]) && !commasSplitFirstLine)
            return samples[0];
        if (best.Fit > 0)
            return best;
        return samples.Find(sample => sample.Layout.Separator == ',') ?? best;
    }

    private static List<LayoutSample> SampleEach(CsvLayout[] layouts, Func<CsvLayout, LayoutSample> readSample)
    {
        var samples = new List<LayoutSample>();
        InvalidDataException? failure = null;
        foreach (var layout in layouts)
        {
            try
            {
                samples.Add(readSample(layout));
            }
            catch (InvalidDataException error)
            {
                // With the wrong separator, a quote may seem never to close.
                failure = error;
            }
        }

        return samples.Count > 0 ? samples : throw failure!;
    }

    private static bool IsOneColumnOfValues(LayoutSample sample) =>
        sample.Records is [{ Fields.Length: 1 }, _, ..]
        && sample.Records.Skip(1).All(record => record.Fields.Length == 1 && !record.StartsWithName);
}
