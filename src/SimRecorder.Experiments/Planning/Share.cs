namespace SimRecorder;

/// <summary>Which runs one process does.</summary>
/// <param name="Index">Its shard, counted from 0.</param>
/// <param name="Count">The number of shards.</param>
/// <param name="ShuffleSeed">
/// If several processes have this share, gives each its own order, so that they seldom start the same run.
/// </param>
internal sealed record Share(int Index, int Count, long? ShuffleSeed = null)
{
    public static Share Whole { get; } = new(0, 1);

    /// <summary>If several processes divide the shard among themselves, this one's part of it.</summary>
    public Share? Part { get; init; }

    /// <returns>Positions in the plan.</returns>
    public int[] Of(RunPlan plan) => InOwnOrder([.. Among(plan.Positions)]);

    public int[] InOwnOrder(int[] runs)
    {
        if (ShuffleSeed is { } seed)
            new SeededRandom(seed).Shuffle(runs);
        return runs;
    }

    public IEnumerable<T> Among<T>(IEnumerable<T> items)
    {
        var shard = items.Where((_, position) => ShardOf(position) == Index);
        return Part?.Among(shard) ?? shard;
    }

    // Each round is dealt from the next shard on. What some shards left undone then spreads over any other number of
    // them.
    private int ShardOf(int position)
    {
        var round = position / Count;
        return (position + round) % Count;
    }
}
