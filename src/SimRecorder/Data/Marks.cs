using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>What a row says if it is no recorded row, but news of who is there. Files store the names.</summary>
internal enum Mark : byte
{
    /// <summary>A recorded row.</summary>
    None,

    /// <summary>The key is there again, with the values of its last row.</summary>
    Back,

    /// <summary>The key was forgotten, or failed the recorder's condition.</summary>
    Left,

    /// <summary>The key was missing from a population.</summary>
    Missing,

    /// <summary>The key was no longer passed one by one. It has left only if the user says so.</summary>
    Unlisted,

    /// <summary>A population was empty. The key is that of the row before.</summary>
    Empty,
}

/// <summary>
/// Marks stream with the rows, in one more column. Only who asks for that column is given their rows, which have a
/// time and keys, and but for <see cref="Mark.Back"/> no values.
/// </summary>
internal static class Marks
{
    /// <summary>One that no user's column has.</summary>
    public const string Name = "\0Mark";

    public static SchemaColumn Column { get; } = new(Name, typeof(byte));

    public static bool HasMarks(this Schema schema) => schema.Has(Name);

    public static Schema WithMarks(this Schema schema) => schema.HasMarks() ? schema : new([.. schema.Columns, Column]);

    public static Schema WithoutMarks(this Schema schema) =>
        schema.HasMarks() ? new(schema.Columns.Where(column => column.Name != Name)) : schema;

    public static bool HasValues(this Mark mark) => mark <= Mark.Back;

    /// <summary>One for each row of the buffer.</summary>
    public static Span<Mark> Of(RowBuffer rows) => rows.Columns[rows.Schema.IndexOf(Name)].As<Mark>();

    /// <summary>One for each row, or none if all are recorded rows.</summary>
    public static ReadOnlySpan<Mark> In(RowBatch batch)
    {
        var marks = batch.Schema.HasMarks() ? Of(batch.Buffer).Slice(batch.Start, batch.RowCount) : default;
        return MemoryMarshal.AsBytes(marks).ContainsAnyExcept((byte)Mark.None) ? marks : default;
    }

    public static int CountIn(RowBatch batch)
    {
        var marks = MemoryMarshal.AsBytes(In(batch));
        return marks.Length - marks.Count((byte)Mark.None);
    }

    /// <summary>Has the picker take the recorded rows among some that have these marks.</summary>
    public static RowBatch TakeRecorded(this RowPicker picker, RowBatch batch, ReadOnlySpan<Mark> marks)
    {
        for (var row = 0; row < marks.Length; row++)
        {
            if (marks[row] == Mark.None)
                picker.Rows.Add(batch.Start + row);
        }

        return picker.Take(batch.Buffer);
    }
}
