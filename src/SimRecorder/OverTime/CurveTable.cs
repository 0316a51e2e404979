using static System.FormattableString;

namespace SimRecorder;

/// <summary>The rows that curves come to, and what has been done to have so few.</summary>
internal sealed record CurveTable(TableView Rows, IReadOnlyList<string> Notes)
{
    private const int MostRows = 5000;

    /// <param name="reader">Has read the table.</param>
    /// <param name="table">For its columns, and whether it is complete.</param>
    public static CurveTable Of(CurveReader reader, TableView table)
    {
        var values = reader.Finish();
        var (points, end) = (values.Store, values.End);
        var rows = new List<object?[]>();
        var isThinned = false;
        foreach (var (curve, key) in reader.Groups.InOrder())
        {
            var needsZeros = reader.Counts && !values.AreTotals;
            var cells = needsZeros ? points.ReadFilledTo(curve, reader.Groups.PresenceOf(curve)) : points.Read(curve);
            var marks = CurveMark.Of(cells);
            var kept = CurveMark.Thinned(marks, (MostRows / reader.Groups.Count) - 1, reader.Axis);
            isThinned |= kept.Count < marks.Count;

            // A step does not hold at its own end, so the state at the very end is one of no length.
            if (values.Width == 0 && kept is [.., var last] && last.From < end && last.Until > end)
                kept.Add(last with { From = end.Value });
            rows.AddRange(kept.Select(mark => RowOf(key, mark)));
        }

        var schema = SchemaOf(reader, table.Schema);
        var result = Copies.Of(schema, BatchBuilder.FromRows(schema, rows), table.IsComplete);
        return new(result, [.. NotesOn(reader, values, isThinned)]);

        object?[] RowOf(object?[] key, CurveMark mark)
        {
            object?[] until = end is null ? [] : [reader.Axis.BoxAt(Math.Min(mark.Until, end.Value))];
            return [.. key, reader.Axis.BoxAt(mark.From), .. until, mark.Mean, mark.Sd, mark.Min, mark.Max, mark.Count];
        }
    }

    private static Schema SchemaOf(CurveReader reader, Schema source)
    {
        var time = reader.Axis.Column;
        List<SchemaColumn> columns = [.. reader.Request.By.Select(name => source[name].WithRole(ColumnRole.Key)), time];
        void Add(string name, Type type) =>
            columns.Add(
                new SchemaColumn(Schema.FreeName(name, free => columns.Exists(taken => taken.Name == free)), type)
            );

        var of = reader.Request.Column ?? "Rows";
        if (reader is HoldReader)
            Add("Until", time.Type);
        Add($"Mean_{of}", typeof(double));
        Add($"Sd_{of}", typeof(double?));
        Add($"Min_{of}", typeof(double));
        Add($"Max_{of}", typeof(double));
        Add("Count", typeof(double));
        return new Schema(columns);
    }

    private static IEnumerable<string> NotesOn(CurveReader reader, CurveValues values, bool isThinned)
    {
        var span = reader.Axis.Line.IsTime
            ? SpanOf(values.Width / TimeSpan.TicksPerSecond)
            : Invariant($"{values.Width:G6} units");
        var perRun = reader.RunColumn is null ? "" : ", per run";
        if (values.AreTotals)
            yield return $"Each point counts the rows in the next {span} of time{perRun}. The ends may be partial.";
        else if (values.Width > 0)
            yield return $"Each point pools {span} of time, and keeps its least and greatest value.";
        if (isThinned)
            yield return "Of points that are close together, those with the least and the greatest mean are kept.";
    }

    private static string SpanOf(double seconds) =>
        seconds >= TimeSpan.SecondsPerDay
            ? Invariant($"{seconds / TimeSpan.SecondsPerDay:G6} d")
            : Invariant($"{seconds:G6} s");
}
