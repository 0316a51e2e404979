namespace SimRecorder;

/// <summary>
/// Chooses how one column is encoded. Zstandard shrinks values that repeat from step to step many times over, and
/// wastes most of the writer's time on those that do not. So it is tried now and then, and a quicker way is used for
/// as long as that comes out nearly as small.
/// </summary>
internal sealed class EncodingTrial
{
    private const int GroupsPerTrial = 16;
    private const double NearlyAsSmall = 1.1;

    private int _groups;

    // Zero once the quick way has failed to keep to it.
    private double _bytesPerRowAllowed;

    public EncodedChunk Encode(Func<ChunkAim, EncodedChunk> encode)
    {
        var isTrial = _groups % GroupsPerTrial == 0;
        _groups++;
        if (!isTrial && _bytesPerRowAllowed > 0)
        {
            var quick = encode(ChunkAim.Quick);
            if (quick.BytesPerRow <= _bytesPerRowAllowed)
                return quick;
        }

        var small = encode(ChunkAim.Small);
        _bytesPerRowAllowed = isTrial ? small.BytesPerRow * NearlyAsSmall : 0;
        return small;
    }
}

internal enum ChunkAim
{
    Quick,
    Small,
}
