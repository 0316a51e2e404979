namespace SimRecorder.Tables;

/// <summary>One of the two measures that are shown for each factor.</summary>
/// <param name="Title">What tables and charts call it.</param>
/// <param name="Column">Its name in the data.</param>
/// <param name="HasInterval">Whether columns of its bounds follow.</param>
internal sealed record FactorMeasure(string Title, string Column, bool HasInterval = true);

/// <summary>A factor's row. The estimates are those of the measures, and their sets are the groups.</summary>
internal sealed record FactorRow(string Factor, EstimateRow[] Estimates, string? Reason)
{
    public EstimateRow First => Estimates[0];

    /// <summary>The share of the variance that no factor explains. Null if that is none, or is not known.</summary>
    public EstimateRow? Unexplained { get; init; }
}

/// <summary>Reads what <c>Indices</c> or <c>Effects</c> has given.</summary>
internal sealed class FactorRows
{
    private static readonly FactorMeasure[] OfSobol = [new("First-order", "First"), new("Total", "Total")];
    private static readonly FactorMeasure[] OfMorris = [new("μ*", "MuStar"), new("σ", "Sigma", HasInterval: false)];

    private readonly RowBuffer _cells;
    private readonly string _call;

    /// <param name="data">The table.</param>
    /// <param name="call">What needs it, for messages.</param>
    /// <exception cref="ArgumentException">It holds neither.</exception>
    public FactorRows(Recording data, string call)
    {
        (Schema, _call) = (data.Schema, call);
        IsSobol = Find("MuStar") is null;
        Outcome = Needed("Outcome");
        Keys = [.. Schema.Columns.TakeWhile(column => column != Outcome)];
        Level = EstimateColumns.LevelOf(Needed(Measures[0].Column + "Low"));
        Groups = new GroupIndex(Schema, Keys.Select(key => key.Name));
        _cells = data.View.Load();
        if (_cells.Capacity == 0)
            throw new InvalidOperationException("There are no factors to show. Check the filters.");
        All = [.. Groups.GroupsOf(_cells, 0, _cells.Capacity).ToArray().Select(RowOf)];
        if (All.CountBy(row => (row.First.Set, row.First.Outcome, row.Factor)).Any(rows => rows.Value > 1))
        {
            throw new InvalidOperationException(
                "Several rows are of the same outcome and factor. Keep the columns that tell them apart."
            );
        }
    }

    public static FactorMeasure Unexplained { get; } = new("No factor", "Unexplained");

    public Schema Schema { get; }

    public bool IsSobol { get; }

    public FactorMeasure[] Measures => IsSobol ? OfSobol : OfMorris;

    public SchemaColumn Outcome { get; }

    /// <summary>The columns of the groups.</summary>
    public SchemaColumn[] Keys { get; }

    public GroupIndex Groups { get; }

    /// <inheritdoc cref="EstimateColumns.Level"/>
    public string Level { get; }

    public List<FactorRow> All { get; }

    /// <summary>What the sample is made of.</summary>
    public string Units => IsSobol ? "Points" : "Trajectories";

    private SchemaColumn? Find(string name) => EstimateColumns.Find(Schema.Columns, name);

    private SchemaColumn Needed(string name) =>
        Find(name)
        ?? throw new ArgumentException(
            $"{_call} needs what Indices or Effects gives, and this table has no column '{name}'. "
                + "Pass one of those, with all its columns."
        );

    private FactorRow RowOf(int group, int row)
    {
        double? Number(SchemaColumn? column) => EstimateRow.NumberAt(_cells, column, row);
        string? Text(SchemaColumn? column) => EstimateRow.TextAt(_cells, column, row);
        double? Bound(FactorMeasure measure, string end) =>
            measure.HasInterval ? Number(Needed(measure.Column + end)) : null;

        EstimateRow EstimateOf(FactorMeasure measure) =>
            new(
                group,
                Text(Outcome) ?? "",
                Number(Needed(measure.Column)),
                Bound(measure, "Low"),
                Bound(measure, "High")
            )
            {
                Units = Number(Find(Units)),
                Missing = Number(Find("Missing")),
            };

        return new FactorRow(Text(Needed("Factor")) ?? "", Array.ConvertAll(Measures, EstimateOf), Text(Find("Reason")))
        {
            Unexplained = Number(Find(Unexplained.Column)) is null or 0 ? null : EstimateOf(Unexplained),
        };
    }
}
