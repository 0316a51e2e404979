namespace SimRecorder;

/// <summary>What all the attempts of a sweep share.</summary>
/// <param name="Plan">Their runs.</param>
/// <param name="Manifest">That of the folder.</param>
/// <param name="Store">Its runs.</param>
/// <param name="Packs">Null if each run gets files of its own.</param>
internal sealed record Workplace(RunPlan Plan, Manifest Manifest, RunStore Store, PackBuffer? Packs)
{
    public TableColumns.Cache Columns { get; } = new(Plan);
}
