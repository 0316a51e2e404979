namespace SimRecorder.Cli;

/// <summary>What columns hold at any time, so that colours and scales stay as they are while a slider moves.</summary>
internal sealed class AllTimes
{
    private readonly Kept<GroupIndex> _states = new();
    private readonly Kept<double[][]> _ranges = new();

    /// <summary>
    /// The names of a column's values, in order. If they are more than a chart can show, some of them.
    /// </summary>
    public IReadOnlyList<string> StatesOf(Scope scope, SchemaColumn column)
    {
        if (column.Levels is { Count: <= Split.MostSeries } levels)
            return levels;
        var values = scope.Rows.Select([column.Name]);
        var states = _states.Get(scope, values.Code, () => Add(new GroupIndex(values.Schema, [0]), values), Add);
        return [.. states.Levels[0].InOrder().Select(new GroupLabels(states).ValueOf)];

        GroupIndex Add(GroupIndex known, Query rows)
        {
            var batches = rows.Data.Select(column.Name).ReadBatches();
            foreach (var batch in batches.TakeWhile(_ => known.Count <= Split.MostSeries))
                known.GroupsOf(batch);
            return known;
        }
    }

    /// <summary>Offers the choice, and gives the least and the greatest value of each column, or else null.</summary>
    public double[]?[] ChooseRanges(Form form, Scope scope, object? time, params SchemaColumn[] numbers)
    {
        if (time is null || !form.Check(Panel.Chart, "hold", "Same scale at all times", usual: true))
            return new double[]?[numbers.Length];
        var question = $"{scope.Rows.Code} {Literals.List(numbers.Select(column => column.Name))}";
        var ranges = _ranges.Get(
            scope,
            question,
            () => Read(scope.Rows),
            (known, added) => [.. known.Zip(Read(added), Join)]
        );
        return Array.ConvertAll(ranges, range => IsScale(range) ? range : null);

        double[][] Read(Query rows) => RangesOf(rows.Data, [.. numbers.Select(column => column.Name)]);
    }

    private static double[] Join(double[] left, double[] right)
    {
        double[] both = [.. left, .. right];
        return both is [] ? [] : [both.Min(), both.Max()];
    }

    // NaN among the values leaves the scale to each time.
    private static bool IsScale(double[] range) =>
        range is [var least, var greatest] && least < greatest && double.IsFinite(greatest - least);

    // In one pass, as each one parses a CSV file anew.
    private static double[][] RangesOf(Recording rows, string[] columns)
    {
        var ends = rows.Aggregate(a => columns.Distinct().Aggregate(a, (all, name) => all.Min(name).Max(name)));
        double? End(string name) => ends.Column<object?>(name)[0].ToNumber();
        return [.. columns.Select(name => new[] { End($"Min_{name}"), End($"Max_{name}") }.OfType<double>().ToArray())];
    }
}
