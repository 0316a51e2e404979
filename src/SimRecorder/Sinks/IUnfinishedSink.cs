namespace SimRecorder;

/// <summary>One of our own sinks, whose files have to outlast a program that dies.</summary>
internal interface IUnfinishedSink
{
    bool HasFiles => true;

    /// <summary>What it replaces.</summary>
    EarlierOutput Earlier { get; }

    /// <summary>Follows a flush, and makes the rows so far readable, as incomplete. More calls may come.</summary>
    void SaveSoFar() { }
}
