namespace SimRecorder.Cli;

/// <summary>Numbers as their mean in a band, and any other column as the count of each of its values.</summary>
internal sealed class TimeView() : ScopedView("time", "Over time")
{
    private static readonly ColumnField Field = new("column", "Column");
    private static readonly Choice[] Bands =
    [
        new("range", "Least to greatest"),
        new("sd", "Mean ± SD"),
        new("quantiles", "5% to 95%"),
        new("interval", "95% CI of the mean"),
        new("none", "None"),
    ];

    private readonly Kept<Curves> _curves = new();

    protected override Picture Draw(Form form, Scope scope)
    {
        var column = form.Column(Field, scope.Schema, Usual.Column(scope), none: "(number of rows)");
        var isNumber = column is not null && Form.Suits(column, Accepts.Numbers);
        scope.Filter(form);
        var splitsChosen =
            scope.ChosenKeys is not [] && form.Check(Panel.Chart, "each", "Each chosen one", usual: true);
        var chosen = splitsChosen ? scope.ChosenKeys : [];
        string[] counted = isNumber || column is null ? [] : [column.Name];
        string[] by = [.. Split.Choose(form, scope).Union(chosen).Union(counted)];
        var isShare = column?.Type == typeof(bool) && !scope.HasRuns;
        var band = form.Choose(Panel.Chart, "band", "Band", Bands, isShare ? "none" : "range");
        if (scope.Roles.Time is not { } clock)
            throw new InvalidOperationException("This table has no time. Choose its column under Data.");
        var time = scope.Schema[clock];
        var window = ChooseWindow(form, time);

        if (counted is not [] && scope.Filters is [] && !Usual.StartsWithFew(scope, column!, CurveGroups.UsualMost))
            throw TooManyValues(column!);

        var (asked, code) = Ask(scope.Rows, isNumber ? column!.Name : null, by, window, band);
        var curves = _curves.Get(scope, code, () => asked, (earlier, added) => asked.GoOnFrom(earlier, added.Data));
        var numbers = new Query(curves.ToRecording(), Query.Chain(code, "ToRecording()"));
        form.Notes.AddRange(curves.Notes);

        var values = ValuesOf(numbers.Data, by.Length, curves.Result);
        form.Notes.AddRange(Cautions(scope, isNumber, by, values).Select(TerminalText.Escape));
        var hasBand = !values["min"].SequenceEqual(values["max"]);
        var chart = new CurveChart(TitleOf(scope, column, isNumber, hasBand ? band : "none", values), band)
        {
            X = Axis.Of(time),
            Y = new Axis(isNumber ? Axis.TitleOf(column!) : "Count"),
            Series = Series.Of(numbers.Data, by, values),
            Window = window is null ? null : [Edge("from"), Edge("to")],
        };
        return new(chart, numbers);

        object? Edge(string name) =>
            string.IsNullOrWhiteSpace(form.Settings[name])
                ? null
                : Axis.PlaceOf(Cells.ParsePlace(time, form.Settings[name]!.Trim()));
    }

    private static InvalidOperationException TooManyValues(SchemaColumn column) =>
        new($"'{column.Name}' holds {column.Holds}, with too many values to count each. Choose another column.");

    private static IEnumerable<string> Cautions(
        Scope scope,
        bool isNumber,
        string[] by,
        Dictionary<string, object?[]> values
    )
    {
        if (values["mean"].Contains(null))
            yield return "NaN and infinities leave gaps.";
        if (scope.HasRuns || scope.Holds || scope.Kind == RowKind.Populations)
            yield break;

        var pooledKeys = scope.Roles.Keys.Except(by).ToList();
        var areAlone = 2 * values["count"].Count(count => count is 1.0) > values["count"].Length;
        if (pooledKeys.Count > 0 && areAlone && values["count"].Length > 2 && isNumber)
            yield return $"The line joins rows of any {NameHints.List(pooledKeys)}. Split by that, or see Data.";

        var parameters = scope.Values.Where(scope.IsBeforeTime).Select(column => column.Name).Except(by).ToList();
        if (pooledKeys.Exists(key => Guesses.IsRun(scope.Schema[key])) && parameters.Count > 0)
            yield return $"Runs are pooled, whatever their {NameHints.List(parameters)}. Split or filter to see them.";
    }

    private static (object From, object To)? ChooseWindow(Form form, SchemaColumn time)
    {
        var from = form.Text(Panel.Below, "from", "From", "start");
        var to = form.Text(Panel.Below, "to", "To", "end");
        if (from is null && to is null)
            return null;
        object Bound(string? text, bool isEnd) =>
            text is null ? Cells.Extreme(time, isEnd) : Cells.ParsePlace(time, text);
        return (Bound(from, isEnd: false), Bound(to, isEnd: true));
    }

    private static (Curves, string Code) Ask(
        Query rows,
        string? column,
        string[] by,
        (object From, object To)? window,
        string band
    )
    {
        var (curves, call) = column is null
            ? (rows.Data.CountOverTime(by), $"CountOverTime({Literals.List(by)})")
            : (rows.Data.OverTime(column, by), $"OverTime({Literals.List([column, .. by])})");
        var code = Query.Chain(rows.Code, call);
        (curves, code) = band switch
        {
            "quantiles" => (curves.WithBand(), Query.Chain(code, "WithBand()")),
            "interval" => (curves.WithInterval(), Query.Chain(code, "WithInterval()")),
            _ => (curves, code),
        };
        return window is var (from, to)
            ? (curves.During(from, to), Query.Chain(code, $"During({Literals.List([from, to])})"))
            : (curves, code);
    }

    private static Dictionary<string, object?[]> ValuesOf(Recording numbers, int keys, CurveTable curves)
    {
        static string[] If(bool isThere, params string[] names) => isThere ? names : [];
        string[] names =
        [
            "time",
            .. If(curves.AreSteps, "until"),
            .. If(true, "mean", "sd", "min", "max", "count"),
            .. If(curves.Reader.Request.HasBand, "low", "high"),
            .. If(curves.Lines.Exists(line => line.HasEndedRuns), "running"),
        ];
        return names.Index().ToDictionary(name => name.Item, name => Axis.Places(numbers, keys + name.Index));
    }

    private static string TitleOf(
        Scope scope,
        SchemaColumn? column,
        bool isNumber,
        string band,
        Dictionary<string, object?[]> values
    )
    {
        var subject = (column, isNumber) switch
        {
            (null, _) => "Number of rows",
            (_, true) => Axis.TitleOf(column),
            _ => $"Count by {Axis.TitleOf(column)}",
        };
        if (band == "none" && !Array.Exists(values["count"], count => count is > 1.0))
            return subject;
        var mean = scope.HasRuns ? "mean of the runs" : "mean";
        return band switch
        {
            "range" => $"{subject}: {mean}, and least to greatest",
            "sd" => $"{subject}: {mean} ± SD",
            "quantiles" => $"{subject}: {mean}, and 5% to 95%",
            "interval" => $"{subject}: {mean}, and its 95% confidence interval",
            _ => $"{subject}: {mean}",
        };
    }

    /// <param name="Title">Says what the curves are.</param>
    /// <param name="Band">Which to draw around them.</param>
    private sealed record CurveChart(string Title, string Band) : Chart("curves", Title)
    {
        /// <summary>The ends of the time axis, each null if it is open.</summary>
        public object?[]? Window { get; init; }
    }
}
