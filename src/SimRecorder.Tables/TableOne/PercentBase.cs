namespace SimRecorder.Tables;

/// <summary>What the count of a level is a percentage of.</summary>
public enum PercentBase
{
    /// <summary>All rows of its group, with those whose value is missing.</summary>
    AllRows,

    /// <summary>The rows of its group that have a value.</summary>
    ValidRows,

    /// <summary>The rows with that level, in all groups.</summary>
    Level,
}
