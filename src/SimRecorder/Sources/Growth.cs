namespace SimRecorder;

/// <summary>What has become of a file or a folder since it was last looked at.</summary>
internal enum Growth
{
    None,

    /// <summary>It has all the rows that it had, as they were, and may have more.</summary>
    Added,

    /// <summary>It is the same run, but its earlier rows may now read differently.</summary>
    Reread,

    /// <summary>Something else has taken its place.</summary>
    Replaced,
}
