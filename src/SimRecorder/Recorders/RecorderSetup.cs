namespace SimRecorder;

/// <summary>Everything a builder has been told.</summary>
internal sealed record RecorderSetup(MappingSpec Mapping)
{
    public Func<Cell>? Clock { get; init; }

    public Duplicates Duplicates { get; init; }

    public Func<ISink>[] Sinks { get; init; } = [];

    /// <summary>Makes the sinks, unopened, and checks the settings that depend on them or on the schema.</summary>
    public ISink[] CreateSinks(Schema schema)
    {
        if (Duplicates != Duplicates.Append && schema.RowIdentity.Length == 0)
            throw new InvalidOperationException($"OnDuplicate(Duplicates.{Duplicates}) compares rows by time and key, and this recorder has neither. Add WithKey or WithTimestep.");

        var sinks = Sinks.Length == 0
            ? [new MemorySink()]
            : Array.ConvertAll(Sinks, create => create() ?? throw new InvalidOperationException("The function passed to WriteTo returned null. Return a new sink."));
        if (Duplicates == Duplicates.Replace && Array.Find(sinks, sink => sink is not MemorySink) is { } other)
            throw new InvalidOperationException($"OnDuplicate(Duplicates.Replace) works in memory only, and {other} cannot take a row back. Record to memory, then call ToRecording().WriteTo(sink).");
        return sinks;
    }

    public Retention Retention => new(ReplaceDuplicates: Duplicates == Duplicates.Replace);
}
