using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>
/// Reads all that a plan needs of parameter sets: their cells, the text of their ids, and fingerprints.
/// </summary>
internal sealed class SetReader<T> : IDisposable
{
    private const string WhyTrimmable = "The mapping warns already, and a field that is trimmed holds nothing.";

    private readonly ParameterReader<T>? _plain;
    private readonly Fingerprinter _fingerprinter;

    /// <param name="mapping">As passed to <c>Over</c>.</param>
    /// <param name="keepsPlainJson">Whether the cells must agree with stored runs that have plain JSON.</param>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = WhyTrimmable)]
    public SetReader(RecorderBuilder<T> mapping, bool keepsPlainJson)
    {
        var setup = mapping.Setup with { Mapping = mapping.Spec with { IsForParameters = true } };
        setup = setup with { Mapping = setup.SettledMapping() };
        var plain = setup with { Mapping = WithPlainJson(setup.Mapping) };
        Cells = new ParameterReader<T>(new RecorderBuilder<T>(keepsPlainJson ? plain : setup));
        if (!keepsPlainJson && Array.Exists(setup.Mapping.Rules, rule => rule.Json is not null))
            _plain = new ParameterReader<T>(new RecorderBuilder<T>(plain with { Sinks = [] }));
        _fingerprinter = new Fingerprinter(typeof(T), setup.Mapping.Rules);
    }

    public ParameterReader<T> Cells { get; }

    /// <summary>What was met in the sets so far that their fingerprints cannot look into.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = WhyTrimmable)]
    public IEnumerable<string> Opaque => _fingerprinter.Opaque;

    /// <summary>What may bring code into the set that was read last.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = WhyTrimmable)]
    public HashSet<object> Met => _fingerprinter.Met;

    /// <summary>For one thread at a time.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = WhyTrimmable)]
    public ParameterValues Read(T set) =>
        Cells.Read(set) with
        {
            PlainTexts = _plain?.Read(set).Texts,
            Fingerprint = _fingerprinter.Of(set),
        };

    public void Dispose()
    {
        using (_plain)
            Cells.Dispose();
    }

    private static MappingSpec WithPlainJson(MappingSpec spec) =>
        spec with
        {
            Rules = Array.ConvertAll(spec.Rules, rule => rule with { Json = rule.Json?.Plain ?? rule.Json }),
        };
}
