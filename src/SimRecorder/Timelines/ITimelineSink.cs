namespace SimRecorder;

/// <summary>Gives the timeline of the rows so far. Any thread may call it.</summary>
/// <param name="isFinal">False gives what can be said of a file that may be cut off anywhere, and is cheap.</param>
internal delegate Timeline DescribeTimeline(bool isFinal);

/// <summary>
/// A sink that keeps a table's <see cref="SimRecorder.Timeline"/> with its rows. It is given the <see cref="Marks"/>
/// among them, in their column.
/// </summary>
internal interface ITimelineSink
{
    /// <summary>Set before the sink is opened, unless someone else passes it the rows.</summary>
    DescribeTimeline Timeline { set; }
}
