namespace SimRecorder.Cli;

/// <summary>Numbers as their mean in a band, and any other column as the count of each of its values.</summary>
internal sealed class TimeView() : ScopedView("time", "Over time")
{
    private static readonly ColumnField Field = new("column", "Column");
    private static readonly Choice[] Bands =
    [
        new("range", "Least to greatest"),
        new("sd", "Mean ± SD"),
        new("none", "None"),
    ];

    private readonly Kept<Curves> _curves = new();

    protected override Picture Draw(Form form, Scope scope)
    {
        var column = form.Column(Field, scope.Schema, Usual.Column(scope), none: "(number of rows)");
        var isNumber = column is not null && Form.Suits(column, Accepts.Numbers);
        scope.Filter(form);
        var chosen = scope.Filters.Select(filter => filter.Column).Except(scope.Input.Parameters);
        string[] counted = isNumber || column is null ? [] : [column.Name];
        string[] by = [.. Split.Choose(form, scope).Union(chosen).Union(counted)];
        var isShare = column?.Type == typeof(bool) && !scope.HasRuns;
        var band = form.Choose(Panel.Chart, "band", "Band", Bands, isShare ? "none" : "range");
        if (scope.Roles.Time is not { } clock)
            throw new InvalidOperationException("This table has no time. Choose its column under Data.");
        var time = scope.Schema[clock];
        var window = ChooseWindow(form, time);

        var (asked, code) = Ask(scope.Rows, isNumber ? column!.Name : null, by, window);
        var curves = _curves.Get(scope, code, () => asked, (earlier, added) => asked.GoOnFrom(earlier, added.Data));
        var numbers = new Query(curves.ToRecording(), Query.Chain(code, "ToRecording()"));
        form.Notes.AddRange(curves.Notes);

        var values = ValuesOf(numbers.Data, by.Length, hasSteps: scope.Kind == RowKind.Changes);
        if (values["mean"].Contains(null))
            form.Notes.Add("NaN and infinities leave gaps.");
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

    private static (Curves, string Code) Ask(Query rows, string? column, string[] by, (object From, object To)? window)
    {
        var (curves, call) = column is null
            ? (rows.Data.CountOverTime(by), $"CountOverTime({Literals.List(by)})")
            : (rows.Data.OverTime(column, by), $"OverTime({Literals.List([column, .. by])})");
        var code = Query.Chain(rows.Code, call);
        return window is var (from, to)
            ? (curves.During(from, to), Query.Chain(code, $"During({Literals.List([from, to])})"))
            : (curves, code);
    }

    private static Dictionary<string, object?[]> ValuesOf(Recording numbers, int keys, bool hasSteps)
    {
        string[] names = ["time", .. hasSteps ? ["until"] : Array.Empty<string>(), "mean", "sd", "min", "max", "count"];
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
