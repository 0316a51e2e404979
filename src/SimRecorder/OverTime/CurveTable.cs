using System.Globalization;

namespace SimRecorder;

/// <summary>The rows that curves come to, and what has been done to have so few.</summary>
internal sealed record CurveTable(TableView Rows, IReadOnlyList<string> Notes)
{
    private const int MostRows = 5000;

    /// <param name="reader">Has read the table.</param>
    /// <param name="table">For its columns, and whether it is complete.</param>
    public static CurveTable Of(CurveReader reader, TableView table)
    {
        var (values, width) = reader.Finish();
        var end = (reader as HoldReader)?.End;
        var rows = new List<object?[]>();
        var isThinned = false;
        foreach (var (curve, key) in reader.Groups.InOrder())
        {
            var cells = reader.Counts
                ? values.ReadFilledTo(curve, reader.Groups.PresenceOf(curve))
                : values.Read(curve);
            var marks = CurveMark.Of(cells);
            var kept = CurveMark.Thinned(marks, (MostRows / reader.Groups.Count) - 1, reader.Axis);
            isThinned |= kept.Count < marks.Count;

            // A step does not hold at its own end, so the state at the very end is one of no length.
            if (width == 0 && kept is [.., var last] && last.From < end && last.Until > end)
                kept.Add(last with { From = end.Value });
            rows.AddRange(kept.Select(mark => RowOf(key, mark)));
        }

        var store = new RowStore(SchemaOf(reader, table.Schema));
        foreach (var batch in BatchBuilder.FromRows(store.Schema, rows))
            store.Append(batch);
        return new(store.Snapshot(table.IsComplete), [.. NotesOn(reader.Axis, width, isThinned)]);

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

    private static IEnumerable<string> NotesOn(TimeAxis axis, double width, bool isThinned)
    {
        if (width > 0)
        {
            var (length, unit) = axis.Line.IsTime ? (width / TimeSpan.TicksPerSecond, "seconds") : (width, "units");
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"Each point pools {length:G6} {unit} of time, and keeps its least and greatest value."
            );
        }

        if (isThinned)
            yield return "Of points that are close together, those with the least and the greatest mean are kept.";
    }
}
