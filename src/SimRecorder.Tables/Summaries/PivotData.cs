namespace SimRecorder.Tables;

/// <summary>The groups of a listing or a summary table, from which any page of it can be laid out.</summary>
internal sealed record PivotData(PivotSpec Spec, Variable Variable, GroupedData Data)
{
    public PivotSide Rows { get; } = new(Spec.Rows, Data.Levels[..Spec.Rows.Groups.Length]);

    public PivotSide Columns { get; } = new(Spec.Columns, Data.Levels[Spec.Rows.Groups.Length..]);

    public Precision Precision { get; } = Precision.AtLeast(Variable, Spec.Source.Options);

    public static PivotData Read(PivotSpec spec, int maxGroups)
    {
        spec.Rows.CheckSummaries();
        spec.Columns.CheckSummaries();
        var variable = Stat.VariableFor(spec.Column, spec.AllStats);
        var data = new GroupedData(spec.Source, spec.Groups, [variable], maxGroups, keepsFirst: spec.IsListing);
        if (spec.IsListing)
        {
            var crowded = variable.Groups.FindIndex(group => group.RowCount > 1);
            if (crowded >= 0)
                throw CrowdedCell.Error(spec, data, crowded);
        }

        return new PivotData(spec, variable, data);
    }

    public List<AxisEntry> RowKeys() =>
        Axis.Keys(Data, ..Spec.Rows.Groups.Length, Axis.AllGroups(Data), Spec.Source.IsSorted, Spec.Rows.SummaryDepth);

    /// <summary>Those that occur in these rows.</summary>
    public List<AxisEntry> ColumnKeys(List<AxisEntry> rows) =>
        Axis.Keys(
            Data,
            Spec.Rows.Groups.Length..,
            rows.SelectMany(row => row.Groups),
            Spec.Source.IsSorted,
            Spec.Columns.SummaryDepth
        );
}

/// <summary>One side of a listing or a summary table, with the levels of each of its grouping variables.</summary>
internal sealed record PivotSide(SideSpec Spec, ShownLevels[] Levels)
{
    /// <summary>The number of its grouping variables.</summary>
    public int Depth => Levels.Length;

    public Content LabelOf(AxisEntry entry, int depth) => Levels[depth].Label(entry.Key[depth]);

    public object? ValueOf(AxisEntry entry, int depth) => Levels[depth].ValueOf(entry.Key[depth]);
}
