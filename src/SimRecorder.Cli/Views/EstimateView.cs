using SimRecorder.Tables;

namespace SimRecorder.Cli;

/// <summary>One outcome's mean over the runs of each parameter set, with its interval.</summary>
internal sealed class EstimateView() : ScopedView("estimates", "Estimates")
{
    private const int MostSets = 4000;
    private const int MostSetsInTable = 60;
    private const string Suggested = "auto";

    private static readonly ColumnField Field = new("column", "Column", Accepts.Numbers);

    private readonly Kept<KnownOutcomes> _known = new();
    private readonly Kept<Recording> _warmUps = new();

    public override bool Suits(Input input) => input.Result is not null;

    protected override Picture Draw(Form form, Scope scope)
    {
        var (input, table) = (scope.Input, scope.Input.WholeTable(scope.TableName));
        var column = form.Column(Field, scope.Schema, Usual.Number(scope));
        var statistics = StatisticsOf(table);
        var statistic = form.Choose(Panel.Chart, "outcome", "Of each run", statistics, statistics[0].Value);
        var typedWarmUp = table.Schema.Time is null
            ? null
            : form.Text(Panel.Chart, "warmup", "Warm-up until", $"a time, or {Suggested}");
        var filters = FilterControls.OfParameters(form, input);
        FilterControls.NoteUnused(form, "estimates are of whole runs");
        var varying = Split.SetsIn(input, filters).Varying;
        var usual = varying.FirstOrDefault() ?? input.Parameters[0];
        var against = form.Choose(Panel.Chart, "against", "Against", [.. input.Parameters.Select(Choice.Of)], usual);
        if (column is null)
            throw new InvalidOperationException("Estimates need a column of numbers, and this table has none.");

        var (warmUp, isTooShort) = typedWarmUp is null ? default : WarmUpOf(typedWarmUp, form, scope, column);
        var claimed = Totals.Empty.As(scope.Claim);
        var totals = (warmUp is null ? claimed : claimed.After(warmUp)).Of(statistic, column.Name);
        var code = Query.Chain(input.Code, $"Outcomes({Literals.Of(scope.TableName)}, {totals.Code})");
        var known = _known.Get(scope, code, () => [], (earlier, _) => earlier);
        var estimates = input.Result!.Outcomes(scope.TableName!, totals.Describe, known).Estimate();
        var numbers = new Query(estimates, Query.Chain(code, "Estimate()")).Where(filters);

        var after = warmUp is null ? "" : $" from {table.Schema.Time!.Title} {Cells.Spelled(warmUp)}";
        after += isTooShort ? " (too short to settle)" : "";
        var outcome = $"{Array.Find(statistics, choice => choice.Value == statistic)!.Text} of {Axis.TitleOf(column)}";
        return Draw(form, numbers, against, [.. varying.Except([against])], outcome, after);
    }

    // A plain mean of changes would count a state by how often it began.
    private static Choice[] StatisticsOf(Recording table)
    {
        Choice[] extremes = [new("Max", "Greatest"), new("Min", "Least")];
        Choice overTime = new("TimeMean", "Time mean");
        if (table.View.Timeline.Kind == RowKind.Changes)
            return [overTime, .. extremes];
        Choice[] timed = table.Schema.Time is null ? [] : [overTime];
        return [new("Mean", "Mean"), .. timed, .. extremes, new("Sum", "Sum")];
    }

    private static Picture Draw(Form form, Query numbers, string against, string[] others, string outcome, string after)
    {
        // The keys, and then Outcome, Runs, Mean, Sd, Low, High, Method and Missing.
        var schema = numbers.Schema;
        var last = schema.Columns.Count - 1;
        if (numbers.Data.RowCount > MostSets)
        {
            form.Notes.Add(
                $"The means of more than {Words.Count(MostSets, "set")} are shown as their count in each small cell."
            );
            return Density(numbers, schema[against], schema.Columns[last - 5], outcome + after);
        }

        var sets = numbers.Data.Head(MostSets);
        var (axis, places) = Axis.Along(sets, schema.IndexOf(against), schema[against]);
        Dictionary<string, object?[]> values = new()
        {
            ["x"] = places,
            ["runs"] = Axis.Places(sets, last - 6),
            ["mean"] = Axis.Places(sets, last - 5),
            ["low"] = Axis.Places(sets, last - 3),
            ["high"] = Axis.Places(sets, last - 2),
        };
        if (sets.Boxed(last).Sum(missing => (long)missing!) is > 0 and var left)
            form.Notes.Add($"Left out, as unfinished or without a value: {Words.Count(left, "run")}.");
        var withoutInterval = sets.Boxed(last - 1).Zip(sets.Boxed(last - 2)).Where(set => set.Second is null);
        form.Notes.AddRange(withoutInterval.Select(set => (string)set.First!).Distinct());
        var hasSeries = others is [] || sets.CountDistinct(others, Split.MostSeries) is not null;
        var inOthers = TerminalText.Escape(NameHints.List(others));
        if (!hasSeries)
            form.Notes.Add($"Each point is a parameter set. They also differ in {inOthers}.");

        var chart = new EstimateChart($"Mean of the runs{after}, with its 95% confidence interval")
        {
            X = axis,
            Y = new Axis(outcome),
            Series = Series.Of(sets, hasSeries ? others : [], values),
            HasLines = hasSeries && axis.Names is null,
            Table = sets.RowCount is > 0 and <= MostSetsInTable ? sets.EstimateTable().ToString() : null,
        };
        return new(chart, numbers);
    }

    private (object? Until, bool IsTooShort) WarmUpOf(string typed, Form form, Scope scope, SchemaColumn column)
    {
        var table = scope.Input.WholeTable(scope.TableName);
        if (!typed.Equals(Suggested, StringComparison.OrdinalIgnoreCase))
            return (Cells.ParsePlace(table.Schema.Time!, typed), false);

        var question = $"{scope.TableName} {column.Name}";
        var warmUps = _warmUps.Get(scope, question, () => table.SuggestWarmUp(column.Name), (_, _) => null);
        var last = warmUps.Schema.Columns.Count - 1;
        form.Notes.Add("The warm-up is the longest that SuggestWarmUp, by MSER-5, gives for any parameter set.");
        var unsettled = warmUps.Boxed(last).Count(isTooShort => isTooShort is true);
        if (unsettled > 0)
        {
            form.Notes.Add(
                $"The runs are too short in {unsettled} of {Words.Count(warmUps.RowCount, "parameter set")}: "
                    + "they still drift in their second half, and may have no steady state. Run them for longer."
            );
        }

        return (warmUps.Boxed(last - 1).Max(), unsettled > 0);
    }

    private sealed record EstimateChart(string Title) : Chart("estimates", Title)
    {
        public bool HasLines { get; init; }

        /// <summary>The same as text, if it is short.</summary>
        public string? Table { get; init; }
    }
}
