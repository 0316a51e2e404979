using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>
/// Takes the fingerprints of parameter sets: every field, public or not, with run-time types. They are stored in the
/// experiment's folder, so equal sets must give equal ones in every process and release.
/// </summary>
/// <param name="declared">The type of the sets.</param>
/// <param name="rules">The calls that map them, of which <c>Ignore</c> counts.</param>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class Fingerprinter(Type declared, MemberRule[] rules)
{
    private readonly StateHasher _values = new(new RuleSet(rules));
    private readonly StateHasher _withIgnored = new(rules: null);

    /// <summary>What was met in the sets so far that cannot be looked into.</summary>
    public IEnumerable<string> Opaque => _values.Opaque;

    /// <summary>What may bring code into the last set, also in its ignored members, which a model can call.</summary>
    public HashSet<object> Met => _values.HasIgnored ? _withIgnored.Met : _values.Met;

    public Fingerprint Of(object? set)
    {
        var values = _values.Hash(set, declared);
        return new Fingerprint(values, _values.HasIgnored ? HashWithIgnored(set) : values);
    }

    private ulong HashWithIgnored(object? set)
    {
        try
        {
            return _withIgnored.Hash(set, declared);
        }
        catch (InvalidOperationException)
        {
            // What is ignored may be in use, as a log is on another thread.
            return Fingerprint.Unknown;
        }
    }
}
