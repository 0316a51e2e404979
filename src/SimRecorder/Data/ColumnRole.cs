namespace SimRecorder;

/// <summary>What a column says about its row.</summary>
public enum ColumnRole
{
    /// <summary>A recorded value.</summary>
    Value,

    /// <summary>The object the row describes, or one part of a composite key.</summary>
    Key,

    /// <summary>When the row was recorded.</summary>
    Time,
}
