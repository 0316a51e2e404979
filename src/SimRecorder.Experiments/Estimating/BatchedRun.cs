using static SimRecorder.Tables.EstimateColumns;

namespace SimRecorder;

/// <summary>Cuts one long run into windows of equal length, of which its batches are made.</summary>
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

        // A group may have rows in only some of the windows.
        var groups = new GroupTotals(results[0].Schema, [.. Enumerable.Range(0, plan.Groups.Length)]);
        var rowsOfGroup = results
            .SelectMany(
                (rows, window) =>
                    groups.GroupsOf(rows, rows.Capacity).ToArray().Select((group, row) => (group, window, row))
            )
            .ToLookup(place => place.group);
        var order = new int[groups.GroupCount];
        groups.Sort(order);

        var schema = SchemaOf(
            plan.Groups,
            request.WeighsChanges(table),
            [Count("Batches"), Number("Mean"), .. Bounds(level), Number("Correlation"), Text("Method")]
        );
        return Recording.FromRows(
            schema,
            order.SelectMany(group => names.Select((_, outcome) => RowOf(group, outcome)))
        );

        object?[] RowOf(int group, int outcome)
        {
            // A window with nothing in it says nothing of the spread.
            Part[] parts =
            [
                .. rowsOfGroup[group]
                    .Select(place =>
                    {
                        var cells = results[place.window].Columns[plan.Groups.Length..];
                        return new Part(
                            NumberAt(cells[outcome], place.row),
                            NumberAt(cells[names.Length + outcome], place.row)
                        );
                    })
                    .Where(part => part.Weight > 0),
            ];
            var keys = groups.Keys?.Columns.Select(cells => cells.Box(group)) ?? [];
            var (count, mean, (method, bounds), correlation) = MergedBatches.Of(parts, batches, level);
            if (bounds is var (low, high) && plan.InputSchema[plan.Measures[outcome].Column!].Type == typeof(bool))
                bounds = (Math.Max(0, low), Math.Min(1, high));
            return [.. keys, names[outcome], (long)count, mean, bounds?.Low, bounds?.High, correlation, method];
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
        // As many as the clock can tell apart, up to ten for each batch.
        for (var count = MergedBatches.PartsPerBatch * batches; count >= batches; count--)
        {
            var edges = Enumerable
                .Range(1, count - 1)
                .Select(edge => new TimePoint(PlaceAt(edge, count)))
                .Prepend(from)
                .Append(to)
                .ToList();
            var windows = edges.Zip(edges.Skip(1), (start, end) => new TimeWindow(start, end, HasEnd: false)).ToArray();
            windows[^1] = windows[^1] with { HasEnd = true };
            if (Array.TrueForAll(windows, HasTimes))
                return windows;
        }

        throw new InvalidOperationException(
            $"That part of the run is too short for {batches} batches. Run the model for longer."
        );

        bool HasTimes(TimeWindow window) =>
            axis.Line.IsWhole
                ? window.Places(axis) is var (first, last) && first <= last
                : window.From.IsBefore(window.To) && !axis.AreSame(window.From.Place, window.To.Place);

        long PlaceAt(int edge, int count)
        {
            // A whole clock has one more time than it has steps.
            if (axis.Line.IsWhole)
                return (long)(from.Place + (((Int128)to.Place - from.Place + 1) * edge / count));
            var (start, end) = (axis.RealAt(from.Place), axis.RealAt(to.Place));
            return axis.PlaceUpTo(start + ((end - start) * edge / count));
        }
    }
}
