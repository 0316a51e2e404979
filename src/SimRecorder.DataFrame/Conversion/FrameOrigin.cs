using Microsoft.Data.Analysis;

namespace SimRecorder;

/// <summary>What a frame cannot keep of a column that was made from a recording.</summary>
/// <param name="Column">Has its role, label and levels.</param>
/// <param name="Table">What is known of the table, if this column is its time.</param>
internal sealed record FrameOrigin(SchemaColumn Column, FrameTimeline? Table);

/// <summary>A recording's timeline, and what shows that a frame still has the times that it describes.</summary>
internal sealed class FrameTimeline
{
    private readonly Timeline _timeline;
    private readonly string _name;
    private readonly string[] _keys;
    private readonly long _length;
    private readonly object? _lastTime;

    public FrameTimeline(Recording data, DataFrameColumn times)
    {
        _name = times.Name;
        _keys = data.Schema.KeyNames;
        _length = times.Length;
        _lastTime = LastOf(times);
        _timeline = data.View.TimelineWithoutMarks();

        // Durations and times of day have become seconds. Dates have kept their ticks.
        if (times.DataType == typeof(double) && NumberLine.Of(data.Schema.Time!) is { IsTime: true })
            _timeline = _timeline.WithEachRun(run => run.Moved(InSeconds));
    }

    /// <summary>The timeline for a frame's rows, which lacks its times if the frame's have been edited.</summary>
    public Timeline For(Schema schema, DataFrameColumn times)
    {
        var isUnchanged = times.Name == _name && times.Length == _length && Equals(LastOf(times), _lastTime);
        var timeline = isUnchanged ? _timeline : _timeline.WithoutTimes();
        return timeline with { LostKey = timeline.LostKey ?? Array.Find(_keys, key => !schema.Has(key)) };
    }

    private static long InSeconds(long ticks) => TimeAxis.PlaceOfReal(TimeSpan.FromTicks(ticks).TotalSeconds);

    private static object? LastOf(DataFrameColumn column) => column.Length == 0 ? null : column[column.Length - 1];
}
