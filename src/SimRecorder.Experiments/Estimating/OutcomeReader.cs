using System.Collections.Concurrent;

namespace SimRecorder;

/// <summary>The outcomes of the runs that have been read, for a caller that will ask the same again.</summary>
internal sealed class KnownOutcomes : Dictionary<RunId, RowBuffer>;

/// <summary>Reads each run of a table once, on all cores, into its outcomes.</summary>
internal static class OutcomeReader
{
    /// <param name="study">The runs.</param>
    /// <param name="table">Those of them that have the table.</param>
    /// <param name="request">The statistics.</param>
    /// <param name="known">Keeps each run's outcomes, for a caller that will ask again.</param>
    public static RunOutcomes Aggregating(
        Study study,
        RunFiles table,
        AggregateRequest request,
        KnownOutcomes? known = null
    )
    {
        // No rows, but the columns: a fault in the request shows before any run is read.
        var first = RunWindow.Over(table, [table.Files[0]]).Single().OpenAlone(0);
        var empty = new RowStore(first.Schema).Snapshot().With(first.Timeline.WithEachRun(run => new(run.Kind)));

        // Each run is a group already, and has one value of each parameter.
        string[] groups = [.. request.Groups.Where(group => !table.Plan.Schema.Has(first.Schema[group].Name))];
        request = request with { Groups = groups };
        var schema = TableAggregation.Of(empty, request).Schema;
        var ofNoRows = TableAggregation.Of(empty, request with { Groups = [] });
        var outcomes = new RunOutcomes(study, schema, ofNoRows)
        {
            WeighsChanges = request.WeighsChanges(first),
            Randomness = study.RandomnessOf(table.Name, IsRead),
            HoldsEndedRuns = first.Timeline.Kind == RowKind.Populations || request.Claim == Claim.Populations,
        };
        return Read(outcomes, table, run => TableAggregation.Of(run, request), known);

        // Other rows make every column unsteady, and so the run's id too.
        bool IsRead(string column) =>
            column == first.Schema.Time?.Name
            || request
                .Measures.Select(measure => measure.Column ?? "Run")
                .Concat(groups)
                .Any(name => first.Schema[name].Name == column);
    }

    public static RunOutcomes Computing(
        Study study,
        RunFiles table,
        string name,
        Func<Recording, double?> compute,
        KnownOutcomes? known = null
    )
    {
        var schema = new Schema(new SchemaColumn(name, typeof(double?)));
        return Read(
            new RunOutcomes(study, schema, RowOf(null)) { Randomness = study.RandomnessOf(table.Name, _ => true) },
            table,
            run => RowOf(compute(new Recording(run))),
            known
        );

        RowBuffer RowOf(double? value)
        {
            var row = new RowBuffer(schema, 1);
            row.Columns[0].FillBoxed(value, 0, 1);
            return row;
        }
    }

    private static RunOutcomes Read(
        RunOutcomes outcomes,
        RunFiles table,
        Func<TableView, RowBuffer> outcomesOf,
        KnownOutcomes? known
    )
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        var isKnown = table.Files.ToLookup(file => known?.ContainsKey(IdOf(file)) == true);
        foreach (var file in isKnown[true])
            outcomes.Add(file.Position, known![IdOf(file)]);
        foreach (var window in RunWindow.Over(table, isKnown[false]))
        {
            // Results wait in buffers of their own until they are stored, in order.
            var results = new RowBuffer[window.Count];
            var oneByOne = Partitioner.Create(
                Enumerable.Range(0, window.Count),
                EnumerablePartitionerOptions.NoBuffering
            );
            InParallel.ForEach(oneByOne, options, (index, _) => results[index] = outcomesOf(window.OpenAlone(index)));
            foreach (var (index, rows) in results.Index())
            {
                outcomes.Add(window.FileAt(index).Position, rows);
                known?.Add(IdOf(window.FileAt(index)), rows);
            }
        }

        outcomes.Finish();
        return outcomes;

        RunId IdOf(RunFile file) => table.Plan.IdAt(file.Position);
    }
}
