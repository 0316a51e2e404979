using System.Globalization;

namespace SimRecorder;

/// <summary>
/// A table with one more column, which has the middle of the bin that each value of another falls in.
/// </summary>
/// <param name="Table">With that column last. It is null for a value that is null or not finite.</param>
/// <param name="Bins">Null if no value is finite.</param>
internal sealed record BinnedTable(TableView Table, Bins? Bins)
{
    public const int MostBins = 10_000;
    public const string WidthKey = "width";

    public SchemaColumn Column => Table.Schema.Columns[^1];

    /// <exception cref="ArgumentOutOfRangeException">They are too few or too many.</exception>
    public static void CheckCount(int? bins)
    {
        if (bins is < 1 or > MostBins)
            throw new ArgumentOutOfRangeException(nameof(bins), bins, "Pass from 1 to 10,000 bins.");
    }

    /// <summary>For numbers, and for durations in seconds.</summary>
    /// <exception cref="ArgumentException">The column holds anything else.</exception>
    public static BinnedTable Of(TableView table, SchemaColumn column, int? bins)
    {
        if (column.Type == typeof(TimeSpan))
            return Of(table, column, (cells, row) => cells.As<TimeSpan>()[row].TotalSeconds, bins);
        if (column.IsNumeric && NumberLine.Of(column) is { } line)
            return Of(table, column, (cells, row) => line.Real(cells.CellAt(row)), bins);
        var problem =
            $"Bins are for numbers and durations, and column '{column.Name}' holds {column.Holds}. "
            + $"Name another column, or use GroupBy(\"{column.Name}\").";
        throw new ArgumentException(TerminalText.Escape(problem), nameof(column));
    }

    /// <param name="table">It is read here for the range of the values.</param>
    /// <param name="column">The values.</param>
    /// <param name="numberAt">Gives a cell that is not null as a number.</param>
    /// <param name="bins">At most how many to have, or null for some of a round width.</param>
    public static BinnedTable Of(
        TableView table,
        SchemaColumn column,
        Func<ColumnBuffer, int, double> numberAt,
        int? bins
    )
    {
        var range = RangeOf(table.Select([column.Name]), numberAt);
        if (column.Role == ColumnRole.Time && range is var (first, last))
            range = (first, Math.Max(last, TimeBins.LastHeld(table)));

        var ranges = range is var (least, greatest)
            ? Bins.For(least, greatest, column.IsNumeric && column.Arithmetic.IsWhole, bins)
            : null;
        var bin = new SchemaColumn(Schema.FreeName($"Bin_{column.Name}", table.Schema.Has), typeof(double?));
        bin = bin.WithMetadata(WidthKey, (ranges?.Width ?? 1).ToString(CultureInfo.InvariantCulture));
        if (column.Role == ColumnRole.Time && ranges is not null)
            bin = TimeBins.Describe(bin, column, ranges);

        double[] middles = ranges is null ? [] : [.. Enumerable.Range(0, ranges.Count).Select(ranges.MiddleOf)];
        return new(WidenedSource.Add(table, column.Name, bin, MiddleOf), ranges);

        ScalarValue MiddleOf(ColumnBuffer cells, int row) =>
            numberAt(cells, row) is var value && double.IsFinite(value)
                ? ScalarValue.Of(middles[ranges!.Of(value)])
                : ScalarValue.Null;
    }

    private static (double Least, double Greatest)? RangeOf(TableView values, Func<ColumnBuffer, int, double> numberAt)
    {
        var (least, greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var batch in values.ReadBatches())
        {
            var cells = batch.Buffer.Columns[0];
            for (var row = batch.Start; row < batch.Start + batch.RowCount; row++)
            {
                if (!cells.IsNull(row) && numberAt(cells, row) is var value && double.IsFinite(value))
                    (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
            }
        }

        if (double.IsPositiveInfinity(2 * (greatest - least)))
        {
            var problem =
                $"The values of '{values.Schema.Columns[0].Name}' are too far apart for bins. Filter them first.";
            throw new InvalidOperationException(TerminalText.Escape(problem));
        }

        return least <= greatest ? (least, greatest) : null;
    }
}
