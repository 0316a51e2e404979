using System.Text.RegularExpressions;

namespace SimRecorder;

/// <summary>What some consecutive rows of another program's file show.</summary>
internal sealed partial class BlockFindings(ColumnEvidence[] evidence)
{
    private const int LongestTotalLabel = 13;

    /// <summary>For each field of the header.</summary>
    public ColumnEvidence[] Evidence { get; } = evidence;

    public long RowCount { get; private set; }

    /// <summary>Whether every field has quotes, which then say nothing of its type.</summary>
    public bool QuotesEverything { get; private set; } = true;

    /// <summary>The line of the last row, if that is called Total and no other is.</summary>
    public long? LoneTotalLine => Totals == 1 && RowCount > 1 ? LastTotalLine : null;

    public long LastLine { get; private set; }

    private long Totals { get; set; }

    // Null unless the last row is a total.
    private long? LastTotalLine { get; set; }

    [GeneratedRegex("^(grand )?(totals?|sum):?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalLabel { get; }

    public static BlockFindings Of(CellBlock block, (MissingValues AmongValues, MissingValues InText) missing)
    {
        var chars = new CharBuffer();
        var findings = new BlockFindings(
            Array.ConvertAll(block.Columns, cells => ColumnEvidence.Of(cells, block.Places, missing, chars))
        )
        {
            RowCount = block.RowCount,
            LastLine = block.Places.LastOrDefault().Line,
            QuotesEverything = Array.TrueForAll(block.Columns, AreAllQuoted),
        };
        findings.CountTotals(block, chars);
        return findings;
    }

    /// <summary>Takes in what the next rows show.</summary>
    public void Add(BlockFindings later)
    {
        foreach (var (own, theirs) in Evidence.Zip(later.Evidence))
            own.Add(theirs);
        RowCount += later.RowCount;
        QuotesEverything &= later.QuotesEverything;
        Totals += later.Totals;
        LastLine = Math.Max(LastLine, later.LastLine);
        if (later.RowCount > 0)
            LastTotalLine = later.LastTotalLine;
    }

    private static bool AreAllQuoted(CellList cells)
    {
        foreach (var cell in cells)
        {
            if (!cell.IsQuoted)
                return false;
        }

        return true;
    }

    private void CountTotals(CellBlock block, CharBuffer chars)
    {
        var row = 0;
        foreach (var cell in block.Columns[0])
        {
            var mayBeTotal = cell.Utf8 is [>= (byte)'A', ..] && cell.Utf8.Length <= LongestTotalLabel;
            var isTotal = mayBeTotal && TotalLabel.IsMatch(chars.Decode(cell.Utf8));
            Totals += isTotal ? 1 : 0;
            LastTotalLine = isTotal ? block.Places[row].Line : null;
            row++;
        }
    }
}
