namespace SimRecorder;

/// <summary>All that is known of a run before it is done. A plan makes one when asked, and keeps none.</summary>
/// <param name="Id">The value of its <c>Run</c> column.</param>
/// <param name="Seed">That of its generator.</param>
/// <param name="Values">Its parameters.</param>
/// <param name="SetIndex">The position of its parameter set among those passed in, or those read from plans.</param>
/// <param name="Key">That of its parameter set.</param>
internal sealed record PlannedRun(RunId Id, long Seed, ParameterValues Values, int SetIndex, SetKey Key)
{
    public int Replicate => Id.Replicate;

    /// <summary>Its parameters, if its id does not fix their texts.</summary>
    public string?[]? TextsToKeep => Key.Whole == Key.Digest ? null : Values.Texts;

    /// <summary>Its row in the plan, with which each of its recorded rows begins.</summary>
    public object?[] Cells => [Id.ToString(), Replicate, Seed, .. Values.Cells];
}
