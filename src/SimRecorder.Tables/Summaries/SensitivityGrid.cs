using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>
/// Lays out Sobol's indices or Morris's effects: a row for each factor, and two columns for each outcome.
/// </summary>
internal sealed class SensitivityGrid
{
    private const int IndexDecimals = 2;

    private const string OfSobol =
        "Sobol indices: the share of the variance that is due to a factor alone, and in total with its interactions.";

    private const string OfMorris =
        "Morris's elementary effects, scaled to a factor's range: "
        + "μ* is their mean size, and σ their standard deviation.";

    private static readonly CellStyle Heading = new() { Bold = true };
    private static readonly CellStyle KeyHeading = Heading with { Alignment = TextAlignment.Left };
    private static readonly CellStyle KeyStyle = new() { Alignment = TextAlignment.Left, IsRowHeader = true };

    private readonly FactorRows _rows;
    private readonly string[] _outcomes;
    private readonly int? _decimals;

    public SensitivityGrid(Recording data, int? decimals)
    {
        CellGrid.CheckSize(data.RowCount, columns: 2);
        _rows = new FactorRows(data, "SensitivityTable");
        _outcomes = [.. _rows.All.Select(row => row.First.Outcome).Distinct()];
        _decimals = decimals;
    }

    public TableParts Build()
    {
        var labels = Array.ConvertAll(_rows.Groups.Levels, levels => new ShownLevels(levels));
        var decimals = _rows
            .All.Select(row => row.First)
            .GroupBy(row => (row.Set, row.Outcome))
            .ToDictionary(rows => rows.Key, DecimalsOf);
        var body = _rows
            .All.GroupBy(row => row.First.Set)
            .SelectMany(group =>
            {
                var byFactor = group.GroupBy(row => row.Factor).ToList();
                var ofFactors = byFactor.Select(rows => Line(rows, rows.Key, row => row.Estimates));
                return group.Any(row => row.Unexplained is not null)
                    ? ofFactors.Append(Line(byFactor[0], FactorRows.Unexplained.Title, row => [row.Unexplained, null]))
                    : ofFactors;
            });
        return new TableParts(Header().Concat(body)) { HeaderRows = 2, Footnotes = [.. Notes()] };

        IEnumerable<Cell> Line(IEnumerable<FactorRow> rows, string name, Func<FactorRow, EstimateRow?[]> estimatesOf)
        {
            var group = rows.First().First.Set;
            var keys = _rows.Groups.KeyOf(group).Select((code, key) => new Cell(labels[key].Label(code), KeyStyle));
            var numbers = _outcomes.SelectMany(
                outcome =>
                    rows.SingleOrDefault(row => row.First.Outcome == outcome) is { } row
                        ? estimatesOf(row)
                        : [null, null],
                (outcome, estimate) => estimate is null ? Cell.Empty : Show(estimate, decimals[(group, outcome)])
            );
            return keys.Append(new Cell(name, KeyStyle)).Concat(numbers);
        }
    }

    private IEnumerable<IEnumerable<Cell>> Header()
    {
        Content[] keys = [.. _rows.Keys.Select(key => (Content)(key.Label ?? key.Name)), "Factor"];
        var spanner = Heading with { Merge = true, BottomBorder = true };
        var above = _outcomes.SelectMany(outcome => _rows.Measures.Select(_ => new Cell(outcome, spanner)));
        yield return [.. keys.Select(_ => Cell.Empty), .. above];

        var below = _rows.Measures.Select(measure =>
            measure.HasInterval ? $"{measure.Title} ({_rows.Level}CI)" : measure.Title
        );
        yield return
        [
            .. keys.Select(key => new Cell(key, KeyHeading)),
            .. _outcomes.SelectMany(_ => below.Select(name => new Cell(name))),
        ];
    }

    // Effects get two digits of the widest margin, or three of the greatest value if none has one.
    private int? DecimalsOf(IEnumerable<EstimateRow> own)
    {
        if (_decimals is not null || _rows.IsSobol)
            return _decimals ?? IndexDecimals;
        return (own.Min(row => IntervalDigits.OfMargin(row.Value, row.Low, row.High)) + 1)
            ?? (IntervalDigits.OfBound(own.Max(row => row.Value)) + 2);
    }

    private static Content Show(EstimateRow estimate, int? decimals)
    {
        Content Number(double number) => IntervalDigits.Number(number, decimals);
        return estimate switch
        {
            { Value: { } value, Low: { } low, High: { } high } => IntervalParts.Of(value, low, high, Number).Whole,
            { Value: { } value } => Number(value),
            _ => Shown.NotComputable,
        };
    }

    private IEnumerable<Content> Notes()
    {
        var units = _rows.IsSobol ? "sample points" : "trajectories";
        var (fewest, most) = (_rows.All.Min(row => row.First.Units), _rows.All.Max(row => row.First.Units));
        var count = fewest == most ? Invariant($"{most:N0}") : Invariant($"{fewest:N0} to {most:N0}");
        var sample = most is null ? "" : $", from {count} {units}";
        var method = _rows.IsSobol ? "the bootstrap" : "Student's t, with Johnson's correction where skewed";
        var intervals = $"{_rows.Level}confidence intervals by {method}{sample}.";
        yield return $"{(_rows.IsSobol ? OfSobol : OfMorris)} {intervals}";

        if (_rows.All.Exists(row => row is { Reason: null, First: { Value: not null, Low: null } }))
            yield return "An effect without an interval was the same with every seed, which may be chance.";
        if (_rows.All.Exists(row => row.Unexplained is not null))
            yield return $"{FactorRows.Unexplained.Title}: the share that is the model's own noise.";
        if (_rows.All.Exists(row => row.Estimates.Append(row.Unexplained).Any(estimate => estimate?.Value < 0)))
            yield return "A negative estimate is sampling error around an index near zero.";
        if (EstimateColumns.IsOfChanges(_rows.Outcome))
            yield return SummarySource.ChangesWarning;
        if (_rows.All.Max(row => row.First.Missing) is > 0 and var missing)
        {
            yield return Invariant(
                $"Left out, as a run is unfinished or has no value: up to {missing:N0} more {units}."
            );
        }

        foreach (
            var (outcome, reason) in _rows
                .All.Where(row => row.Reason is not null)
                .Select(row => (row.First.Outcome, row.Reason))
                .Distinct()
        )
        {
            yield return $"{outcome}: {reason}";
        }
    }
}
