namespace SimRecorder;

/// <summary>A background sink of ours, which any worker may call. Other sinks have a thread of their own.</summary>
internal interface IThreadSharingSink
{
    /// <summary>False if it calls a user's code, such as a stream.</summary>
    bool SharesThreads => true;
}
