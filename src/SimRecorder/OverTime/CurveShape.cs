namespace SimRecorder;

/// <summary>What the marks of a curve stand for.</summary>
internal enum CurveShape
{
    /// <summary>The rows at each time, of which the table says no more.</summary>
    Rows,

    /// <summary>The state at each recorded time.</summary>
    Points,

    /// <summary>The state from each row's time until the next.</summary>
    Steps,

    /// <summary>The state for as long as it stays the same.</summary>
    Changes,
}
