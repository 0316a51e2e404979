namespace SimRecorder;

/// <summary>The mean of a column at each time, for one parameter set, and where its warm-up ends.</summary>
/// <param name="Means">The parameters, the time and the mean.</param>
/// <param name="Rows">Those of the set, in order of time.</param>
/// <param name="Cut">The first of the means to keep.</param>
/// <param name="IsTooShort">Whether the best cut is in the second half.</param>
internal sealed record WarmUp(RowBuffer Means, List<int> Rows, int Cut, bool IsTooShort);

/// <summary>Suggests how long a model takes to forget its start, by MSER-5.</summary>
internal static class WarmUps
{
    private const int BatchLength = 5;
    private const int FewestBatches = 4;
    private const int FewestKept = 5;
    private const double SettledShare = 1e-6;
    private const int ResampledTimes = 1000;
    private const string Call = "SuggestWarmUp";

    /// <summary>One for each parameter set.</summary>
    public static List<WarmUp> Of(TableView table, string column)
    {
        var axis = table.Axis(Call);
        string[] groups = [.. table.Timeline.Parameters.Where(table.Schema.Has), axis.Column.Name];
        var mean = new ColumnMeasure(Call, Statistic.Mean, column, Schema.FreeName("Mean", groups.Contains));
        var means = TableAggregation.Of(Regular(table, axis), new AggregateRequest(groups, [mean]));
        var (times, values) = (means.Columns[^2], means.Columns[^1]);

        var sets = new GroupIndex(means.Schema, groups[..^1]).GroupsOf(means, 0, means.Capacity).ToArray();
        var usable = Enumerable.Range(0, means.Capacity).Where(row => !values.IsNull(row) && !times.IsNull(row));
        var warmUps = usable
            .GroupBy(row => sets[row])
            .Select(rows => For(means, [.. rows], table.Schema[column].Name))
            .ToList();
        return warmUps.Count > 0 ? warmUps : throw TooShort(0);
    }

    /// <summary>The parameters, <c>WarmUp</c> and <c>IsTooShort</c>.</summary>
    public static TableView ToTable(List<WarmUp> warmUps)
    {
        var columns = warmUps[0].Means.Schema.Columns;
        var parameters = columns.SkipLast(2).ToList();
        bool IsTaken(string name) => parameters.Exists(parameter => parameter.Name == name);
        var schema = new Schema([
            .. parameters,
            new(Schema.FreeName("WarmUp", IsTaken), columns[^2].Type),
            new(Schema.FreeName("IsTooShort", IsTaken), typeof(bool)),
        ]);
        var rows = new RowBuffer(schema, warmUps.Count);
        foreach (var (row, warmUp) in warmUps.Index())
        {
            for (var i = 0; i <= parameters.Count; i++)
                warmUp.Means.Columns[i].CopyCell(warmUp.Cut, rows.Columns[i], row);
            rows.Columns[^1].FillBoxed(warmUp.IsTooShort, row, 1);
        }

        return new RowStore(rows).Snapshot();
    }

    /// <summary>How many batches to drop.</summary>
    public static int Mser(double[] batches)
    {
        // A model without noise comes ever closer to its level, and has settled once the rest is this small.
        var settled = Math.Pow(SettledShare * (batches.Max() - batches.Min()), 2);

        // The last few may agree by chance, and the more so the closer they are in a long run.
        var kept = Math.Min((batches.Length + 1) / 2, Math.Max(FewestKept, batches.Length / 40));
        var rest = default(RunningVariance);
        var (best, least) = (0, double.PositiveInfinity);
        for (var dropped = batches.Length - 1; dropped >= 0; dropped--)
        {
            rest.Add(batches[dropped]);

            // The squared deviations divided by the square of their number. Of equals, the shortest warm-up.
            var variance = rest.OfPopulation!.Value > settled ? rest.OfPopulation.Value : 0;
            var error = variance / (batches.Length - dropped);

            // A rare event leaves a stretch of zeros at the end, which is no steady state.
            var isCut = variance > 0 ? dropped <= batches.Length - kept : dropped < batches.Length / 2;
            if (isCut && error <= least)
                (best, least) = (dropped, error);
        }

        return best;
    }

    // Changes come at times of their own, and more often in some states than in others.
    private static TableView Regular(TableView table, TimeAxis axis)
    {
        if (table.Timeline.Kind != RowKind.Changes || TableExtent.Of(table, axis) is not { } extent)
            return table;
        var grid = new TimeGrid(axis, TimeGrid.RoundStep(axis, extent.First, extent.End, 2 * ResampledTimes));
        return ResampledSource.Of(new Resampling(new TimedTable(table, Call), grid));
    }

    private static WarmUp For(RowBuffer means, List<int> rows, string column)
    {
        var values = rows.ConvertAll(row => means.Columns[^1].As<double>()[row]);
        if (values.Count < BatchLength * FewestBatches)
            throw TooShort(values.Count);
        if (!values.TrueForAll(double.IsFinite))
        {
            var problem = $"Column '{column}' has NaN or an infinity, so it has no steady mean. Record those as null.";
            throw new InvalidOperationException(TerminalText.Escape(problem));
        }

        double[] batches =
        [
            .. values.Chunk(BatchLength).Where(batch => batch.Length == BatchLength).Select(Enumerable.Average),
        ];
        // The second half is kept in any case, as the greatest warm-up is used for every set.
        var dropped = Math.Min(Mser(batches), batches.Length / 2);
        return new WarmUp(means, rows, rows[dropped * BatchLength], IsTooShort: dropped == batches.Length / 2);
    }

    private static InvalidOperationException TooShort(int times) =>
        new(
            $"A warm-up needs values at {BatchLength * FewestBatches} times or more, and there are {times}. "
                + "Run the model for longer, or record it more often."
        );
}
