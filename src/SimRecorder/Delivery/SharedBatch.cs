using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>A buffer that the recorder fills while sinks read the rows already committed to it.</summary>
internal sealed class SharedBatch(RowBuffer rows, Schema? withMarks) : ProjectionTarget(rows)
{
    /// <summary>The rows before this one are whole and will not change.</summary>
    public volatile int Committed;

    /// <summary>Set when this batch is full, after its last commit.</summary>
    public volatile SharedBatch? Next;

    private readonly ColumnBuffer? _times = rows.Columns[0].Column.Role == ColumnRole.Time ? rows.Columns[0] : null;
    private readonly long[]? _timesteps = rows.Columns[0] is { Column.Role: ColumnRole.Time, Nulls: null } time
        ? time.Values as long[]
        : null;

    /// <summary>The same rows with a last column for their marks, if the recorder writes any.</summary>
    public RowBuffer? Marked { get; } =
        withMarks is null
            ? null
            : new(
                withMarks,
                [.. rows.Columns, Marks.Column.Scalar.Wrap(Marks.Column, new byte[rows.Capacity], null)],
                rows.Capacity
            );

    /// <summary>The sinks that have yet to finish with it. Guarded by the chain's lock.</summary>
    public int Readers { get; set; }

    public void SetTimestep(long timestep, int row) => _timesteps![row] = timestep;

    public void SetTimesteps(long timestep, int start, int count) => _timesteps.AsSpan(start, count).Fill(timestep);

    /// <summary>Gives the time to the rows from this one on, if the table has a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetTime(in ScalarValue time, int start)
    {
        if (_timesteps is { } timesteps && Row - start == 1)
            timesteps[start] = time.As<long>();
        else
            _times?.Fill(time, start, Row - start);
    }
}
