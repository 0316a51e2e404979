using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>
/// Gives a sink rows among which there may be marks: as they are if it keeps those, and otherwise apart.
/// </summary>
internal sealed class MarkDelivery(ISink sink)
{
    private Schema? _keys;

    /// <summary>The columns that the sink is opened with, of these.</summary>
    public static Schema SchemaFor(ISink sink, Schema recorded, bool hasMarks) =>
        hasMarks && sink is ITimelineSink ? recorded.WithMarks() : recorded;

    /// <param name="rows">In the recorded columns.</param>
    /// <param name="withMarks">The same rows with the column of marks, if there is one.</param>
    public void Write(RowBatch rows, RowBatch? withMarks)
    {
        if (withMarks is null || sink is ITimelineSink)
        {
            sink.Write(withMarks ?? rows);
            return;
        }

        var marks = Marks.In(withMarks);
        if (marks.IsEmpty)
            sink.Write(rows);

        for (var start = 0; start < marks.Length; )
        {
            var other = MemoryMarshal.AsBytes(marks[start..]).IndexOfAnyExcept((byte)marks[start]);
            var count = other < 0 ? marks.Length - start : other;
            Write(marks[start], rows.Buffer.Slice(rows.Start + start, count));
            start += count;
        }
    }

    private void Write(Mark mark, RowBatch rows)
    {
        if (mark == Mark.None)
            sink.Write(rows);
        else if (mark == Mark.Back)
            sink.ComeBack(rows);
        else if (mark is Mark.Left or Mark.Missing && KeysOf(rows.Schema) is { } keys)
            sink.Leave(rows.InColumns(keys));
    }

    private Schema? KeysOf(Schema schema) =>
        schema.Time is null ? null : _keys ??= new(schema.Columns.Where(column => column.Role != ColumnRole.Value));
}
