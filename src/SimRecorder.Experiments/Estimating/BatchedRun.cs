using SimRecorder.Tables;
using static SimRecorder.Tables.EstimateColumns;

namespace SimRecorder;

/// <summary>Cuts one long run into batches of equal length, whose means stand in for replicates.</summary>
internal static class BatchedRun
{
    private const string Call = "BatchMeans";

    public static Recording Estimate(TableView table, AggregateRequest request, int batches, double level)
    {
        var axis = table.Axis(Call);
        var plan = new AggregatePlan(
            table,
            request with
            {
                Measures = [.. request.Measures, .. request.Measures.Select(WeightOf)],
            },
            axis
        );
        var names = plan.Names[..request.Measures.Length];
        var windows = Windows(TimeWindow.Of(request, axis), ExtentOf(table, axis), axis, batches);
        var results = TableAggregation.Of(plan, windows);

        // A group may have rows in only some of the batches.
        var groups = new GroupTotals(results[0].Schema, [.. Enumerable.Range(0, plan.Groups.Length)]);
        var rowsOfGroup = results
            .SelectMany(
                (rows, batch) =>
                    groups.GroupsOf(rows, rows.Capacity).ToArray().Select((group, row) => (group, batch, row))
            )
            .ToLookup(place => place.group);
        var order = new int[groups.GroupCount];
        groups.Sort(order);

        var schema = SchemaOf(
            plan.Groups,
            request.WeighsChanges(table),
            [Count("Batches"), Number("Mean"), .. Bounds(level), Number("Correlation")]
        );
        return Recording.FromRows(
            schema,
            order.SelectMany(group => names.Select((_, outcome) => RowOf(group, outcome)))
        );

        object?[] RowOf(int group, int outcome)
        {
            var means = new (double Mean, double Weight)[batches];
            foreach (var (_, batch, row) in rowsOfGroup[group])
            {
                var cells = results[batch].Columns[plan.Groups.Length..];
                means[batch] = (NumberAt(cells[outcome], row), NumberAt(cells[names.Length + outcome], row));
            }

            var keys = groups.Keys?.Columns.Select(cells => cells.Box(group)) ?? [];

            // A batch with nothing in it says nothing of the spread.
            var filled = Array.FindAll(means, batch => batch.Weight > 0);
            return [.. keys, names[outcome], (long)filled.Length, .. Summary(filled, level)];
        }
    }

    private static double NumberAt(ColumnBuffer cells, int row) => Convert.ToDouble(cells.Box(row), provider: null);

    // The mean of the batches' sums, spreads or quantiles would not be that of the run.
    private static ColumnMeasure WeightOf(ColumnMeasure measure, int index)
    {
        if (measure.Statistic != Statistic.Mean && measure.Statistic != Statistic.WeightedMean)
        {
            throw new ArgumentException(
                $"{Call} estimates means, and not {measure.Call}. Use Mean or TimeMean, or run replicates."
            );
        }

        return new(
            Call,
            measure.IsWeighted ? Statistic.Weight : Statistic.Present,
            measure.Column,
            $"Weight of batches {index}"
        );
    }

    private static TableExtent ExtentOf(TableView table, TimeAxis axis)
    {
        var extent = TableExtent.Of(table, axis)
            ?? throw new InvalidOperationException($"{Call} needs rows, and this table has none. Check its filters.");
        if (extent.Runs == 1)
            return extent;
        throw new InvalidOperationException(
            $"{Call} is for one long run, and this table has {extent.Runs}. "
                + "Use Outcomes and Estimate, or filter by Run."
        );
    }

    private static TimeWindow[] Windows(TimeWindow asked, TableExtent extent, TimeAxis axis, int batches)
    {
        // A batch from before the run or after it would not be a sample of it.
        var from = asked.From.Place < extent.First ? new(extent.First) : asked.From;
        var to = asked.To.Place >= extent.End ? new(extent.End) : asked.To;
        var inner = Enumerable.Range(1, batches - 1).Select(edge => new TimePoint(PlaceAt(edge)));
        TimePoint[] edges = [from, .. inner, to];
        if (!edges.Zip(edges.Skip(1)).All(batch => batch.First.IsBefore(batch.Second)))
        {
            throw new InvalidOperationException(
                $"That part of the run is too short for {batches} batches. Run the model for longer."
            );
        }

        return
        [
            .. Enumerable
                .Range(0, batches)
                .Select(batch => new TimeWindow(edges[batch], edges[batch + 1], HasEnd: batch == batches - 1)),
        ];

        long PlaceAt(int edge)
        {
            // A whole clock has one more time than it has steps.
            if (axis.Line.IsWhole)
                return (long)(from.Place + (((Int128)to.Place - from.Place + 1) * edge / batches));
            var (start, end) = (axis.RealAt(from.Place), axis.RealAt(to.Place));
            return axis.PlaceUpTo(start + ((end - start) * edge / batches));
        }
    }

    /// <summary>
    /// The mean, its bounds and the lag-1 correlation. Each batch counts by its rows or its time, so that the mean is
    /// that of the run; its error is then that of a ratio.
    /// </summary>
    private static object?[] Summary((double Mean, double Weight)[] batches, double level)
    {
        var total = batches.Sum(batch => batch.Weight);
        if (total == 0)
            return [null, null, null, null];
        var first = batches[0].Mean;
        var mean = first + (batches.Sum(batch => batch.Weight * (batch.Mean - first)) / total);
        if (batches.Length < 2)
            return [mean, null, null, null];

        var residuals = Array.ConvertAll(batches, batch => (batch.Mean - mean) * batch.Weight * batches.Length / total);
        var squares = residuals.Sum(residual => residual * residual);
        var (low, high) = StudentEstimate
            .OfMean(new(batches.Length, mean, squares / (batches.Length - 1)))
            .Interval(level);
        var products = residuals.Zip(residuals.Skip(1), (before, after) => before * after).Sum();
        return [mean, low, high, squares == 0 ? null : products / squares];
    }
}
