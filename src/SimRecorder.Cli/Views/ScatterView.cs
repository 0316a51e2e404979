namespace SimRecorder.Cli;

internal sealed class ScatterView(Moments moments, AllTimes allTimes) : ScopedView("scatter", "Scatter")
{
    private const int MostPoints = 10_000;

    private static readonly ColumnField Across = new("x", "X axis", Accepts.Numbers);
    private static readonly ColumnField Up = new("y", "Y axis", Accepts.Numbers);
    private static readonly ColumnField Colour = new("colour", "Colour");

    protected override Picture Draw(Form form, Scope scope)
    {
        var usual = Usual.Sides(scope);
        var (x, y) = (form.Column(Across, scope.Schema, usual.X), form.Column(Up, scope.Schema, usual.Y));
        var colour = form.Column(Colour, scope.Schema, Usual.State(scope), none: "(none)");
        scope.Filter(form);
        var time = moments.ChooseTime(form, scope, offersAll: true);
        if (x is null || y is null)
            throw new InvalidOperationException("A scatter needs columns of numbers, and this table has none.");

        var rows = moments.Rows(scope, time, [x.Name, y.Name, (colour ?? x).Name]);
        var title = $"{Axis.TitleOf(y)} against {Axis.TitleOf(x)}{When(scope, time)}";
        NotePooledRuns(form, scope);
        if (time is null && scope.Kind == RowKind.Changes)
            form.Notes.Add("Each change counts once, however long it lasted.");
        if (rows.Data.RowCount > MostPoints)
        {
            form.Notes.Add(
                $"More than {Words.Count(MostPoints, "point")} are shown as a count per cell, in no other colours."
            );
            return Density(rows, x, y, title);
        }

        var points = rows.Data.Head(MostPoints);
        object?[] PlacesOf(string column) => Axis.Places(points, points.Schema.IndexOf(column));
        Dictionary<string, object?[]> values = new() { ["x"] = PlacesOf(x.Name), ["y"] = PlacesOf(y.Name) };
        var leftOut = values["x"].Zip(values["y"]).Count(point => point.First is null || point.Second is null);
        if (leftOut > 0)
            form.Notes.Add($"Left out, as missing or not finite: {Words.Count(leftOut, "point")}.");

        // Longer names would not fit in a reply.
        var key = scope.Roles.Keys is [var only] && scope.Schema[only].IsNumeric ? scope.Schema[only] : null;
        if (key is not null)
            values["key"] = [.. points.Select(key.Name).Texts().Select(row => row[0]?.Length <= 20 ? row[0] : null)];
        var isShaded = colour is not null && colour.Type != typeof(bool) && Form.Suits(colour, Accepts.Numbers);
        var ranges = allTimes.ChooseRanges(form, scope, time, isShaded ? [x, y, colour!] : [x, y]);
        if (isShaded)
            values["shade"] = PlacesOf(colour!.Name);

        var chart = new PointChart(title)
        {
            X = Axis.Of(x) with { Range = ranges[0] },
            Y = Axis.Of(y) with { Range = ranges[1] },
            Key = key is null ? null : Axis.TitleOf(key),
            Shade = isShaded ? Axis.Of(colour!) with { Range = ranges[2] } : null,
            Series =
                isShaded || colour is null ? Series.Of(points, [], values) : ByState(scope, points, colour, values),
        };
        return new(chart.On(x, y), rows);
    }

    // With a series for each state, even one that nobody is in, so that each keeps its colour.
    private List<Series> ByState(
        Scope scope,
        Recording points,
        SchemaColumn colour,
        Dictionary<string, object?[]> values
    )
    {
        var known = allTimes.StatesOf(scope, colour);
        var (names, codes) = Axis.States(
            points,
            points.Schema.IndexOf(colour.Name),
            colour.Name,
            known,
            Split.MostSeries
        );
        object?[] Own(object?[] all, int state) => [.. all.Where((_, row) => codes[row] == state)];
        return
        [
            .. names.Select(
                (name, state) => new Series(name, values.ToDictionary(list => list.Key, list => Own(list.Value, state)))
            ),
        ];
    }

    private sealed record PointChart(string Title) : Chart("points", Title)
    {
        /// <summary>Names the column that tells the points apart.</summary>
        public string? Key { get; init; }

        /// <summary>The numbers that give the colours.</summary>
        public Axis? Shade { get; init; }
    }
}
