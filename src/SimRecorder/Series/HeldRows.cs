using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>A stretch of time for which a row holds: from one place, and up to but not at another.</summary>
internal readonly record struct Hold(int Row, long From, long Until)
{
    public bool Contains(long place) => From <= place && place < Until;
}

/// <summary>Rows of one run whose holds are known. Valid until its series take more.</summary>
/// <param name="Series">Those of the run.</param>
/// <param name="Rows">The rows, from the start of their buffer. Some may have no hold.</param>
/// <param name="HoldList">In order of their rows. Every row of the table has one or more, which may be empty.</param>
internal readonly record struct HeldRows(RunSeries Series, RowBatch Rows, List<Hold> HoldList)
{
    /// <summary>The end of the run as far as it is known, past which a row holds only if that is asked for.</summary>
    public long End { get; init; } = Series.End;

    /// <summary>Whether they are the last of the run.</summary>
    public bool AreLast { get; init; }

    /// <summary>The rows that have taken their places, with any marks.</summary>
    public RunRows? Taken { get; init; }

    public ReadOnlySpan<Hold> Holds => CollectionsMarshal.AsSpan(HoldList);
}
