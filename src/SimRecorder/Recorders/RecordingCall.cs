namespace SimRecorder;

/// <summary>What the rows of one recording call have in common.</summary>
internal struct RecordingCall
{
    public ScalarValue Time;
    public bool Force;
}
