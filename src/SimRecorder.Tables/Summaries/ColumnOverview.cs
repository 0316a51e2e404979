namespace SimRecorder.Tables;

/// <summary>Describes one column of the data for an overview.</summary>
/// <param name="variable">The column, read as one group.</param>
/// <param name="distinct">How many values other than null it has.</param>
/// <param name="maxLevels">How many of its most frequent levels are listed.</param>
/// <param name="options">The table's rounding.</param>
/// <param name="numbers">Takes the numbers, unrounded. Null if only the table is wanted.</param>
internal sealed class ColumnOverview(
    Variable variable,
    int distinct,
    int maxLevels,
    TableOptions options,
    NumberRecords? numbers
)
{
    public static readonly string[] Headings = ["Stats / Values", "Freqs (% of Valid)", "Graph", "Valid", "Missing"];

    private const int WidestLevel = 30;
    private const int MostLevelsToSort = 1000;

    private readonly GroupValues _values = variable.Groups[0];
    private readonly Precision _precision = Precision.AtLeast(variable, options);

    /// <summary>What stands under each of the <see cref="Headings"/>.</summary>
    public Content[] Cells()
    {
        var (stats, frequencies, graph) = Describe();
        var valid = ShareOfRows("Valid", _values.Present);
        var missing = ShareOfRows("Missing", _values.MissingCount);
        return [stats, frequencies, graph, valid, missing];
    }

    private static Content Percent(long count, long whole)
    {
        if (whole == 0)
            return Content.Empty;
        return Content.Concat("(", Shown.Percent(100.0 * count / whole, decimals: 1, trailingZeros: false), ")");
    }

    private Description Describe()
    {
        if (_values.Present == 0)
            return new Description(Content.Empty, Content.Empty, Content.Empty);
        return variable.Levels is { } levels ? DescribeLevels(levels) : DescribeNumbers();
    }

    private Description DescribeNumbers()
    {
        var quartileRange = Noted("IQR", _values.Quantile(0.75) - _values.Quantile(0.25));
        var variation = Noted("CV", Math.Sqrt(_values.Variance) / _values.Mean);
        if (_values.Present == 1 || _values.Mean == 0)
            variation = Shown.NotComputable;
        var stats = Content.Lines(
            Content.Concat("Mean (sd): ", Noted(Stat.Mean), " (", Noted(Stat.Sd), ")"),
            "min ≤ med ≤ max:",
            Content.Concat(Noted(Stat.Min), " ≤ ", Noted(Stat.Median), " ≤ ", Noted(Stat.Max)),
            Content.Concat("IQR (CV): ", quartileRange, " (", variation, ")")
        );
        var noun = distinct == 1 ? " distinct value" : " distinct values";
        var frequencies = Content.Concat(Noted("Distinct", distinct), noun);
        return new Description(stats, frequencies, RoundHistogram.Of(_values));
    }

    private Description DescribeLevels(ShownLevels levels)
    {
        var codes = MostFrequentFirst(levels);
        var lines = codes.Take(maxLevels).Select((code, index) => LevelLine(levels, code, index + 1)).ToList();
        var others = codes.Count - lines.Count;
        if (others > 0)
        {
            var label = Content.Concat("[", others, others == 1 ? " other]" : " others]");
            var count = _values.Present - lines.Sum(line => line.Count);
            lines.Add((label, count));
        }

        var labels = lines.Select(line => line.Label);
        var frequencies = lines.Select(line => Content.Concat(line.Count, " ", Percent(line.Count, _values.Present)));
        var shares = lines.Select(line => line.Count / (double)_values.Present);
        return new Description(Content.Lines(labels), Content.Lines(frequencies), Content.Bars(shares));
    }

    private List<int> MostFrequentFirst(ShownLevels levels)
    {
        // Ties are sorted only when there are few enough levels for that to be cheap.
        var codes = levels.Count <= MostLevelsToSort ? levels.InOrder : Enumerable.Range(0, levels.Count);
        return [.. codes.Where(code => code != levels.NullCode).OrderByDescending(_values.CountOf)];
    }

    private (Content Label, long Count) LevelLine(ShownLevels levels, int code, int place)
    {
        var level = levels.Label(code).ToString();
        var count = _values.CountOf(code);
        numbers?.Add([variable.Column.Name, level], "Count", count);
        var shortened = TerminalText.Truncate(TerminalText.Escape(level), WidestLevel);
        return (Content.Concat(place, ". ", shortened), count);
    }

    private Content ShareOfRows(string statistic, long count) =>
        Content.Lines(Noted(statistic, count), Percent(count, _values.RowCount));

    private Content Noted(Stat stat)
    {
        var value = stat.Apply(_values);
        if (numbers is not null)
            Noted(stat.ToString(), value);
        return stat.Show(value, _values, _precision, options);
    }

    private Content Noted(string statistic, Content value)
    {
        numbers?.Add([variable.Column.Name, null], statistic, value);
        return value;
    }

    private sealed record Description(Content Stats, Content Frequencies, Content Graph);
}
