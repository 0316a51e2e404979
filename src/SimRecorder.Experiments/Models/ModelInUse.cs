using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;

namespace SimRecorder;

/// <summary>
/// The code and values of a model for as long as one call of <c>Run</c> lasts. What its runs change, such as a cache or
/// a list of results, makes no new model of it: a later call in this process takes it for what it was before.
/// </summary>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class ModelInUse : IDisposable
{
    // Guards both lists.
    private static readonly Lock Guard = new();
    private static readonly List<ModelInUse> Running = [];
    private static readonly Dictionary<ulong, Reading> BeforeByAfter = [];

    private readonly Delegate _model;
    private readonly Type[] _parameterEnums;
    private readonly Reading _reading;
    private readonly Dictionary<object, (string? Name, ulong Hash)> _codeByRoot = [];

    /// <param name="model">What was passed to <c>Run</c>.</param>
    /// <param name="parameterEnums">The enums among the parameters.</param>
    public ModelInUse(Delegate model, Type[] parameterEnums)
    {
        _model = model;
        _parameterEnums = parameterEnums;
        var now = Read();
        lock (Guard)
        {
            var beside = Running.Find(other => other._model.Equals(model) && other._reading.HasPlainValuesOf(now));
            _reading = beside?._reading ?? BeforeByAfter.GetValueOrDefault(now.Digest, now);
            Running.Add(this);
        }
    }

    public Dictionary<string, ulong> Parts => _reading.Parts;

    /// <summary>What makes the whole program count, or null.</summary>
    public string? Doubt => _reading.Doubt;

    /// <summary>Adds the code that a parameter set brings, and that the model's own does not lead to.</summary>
    /// <param name="ofSets">That of the sets so far.</param>
    /// <param name="met">The types, methods and values of enums in the set.</param>
    /// <param name="set">Its fingerprint, by which its lambdas are known, as they have no names.</param>
    public void AddCodeOf(Dictionary<string, ulong> ofSets, HashSet<object> met, Fingerprint set)
    {
        var lambdas = 0UL;
        foreach (var root in met)
        {
            if (!_codeByRoot.TryGetValue(root, out var code))
                _codeByRoot[root] = code = (NameOf(root), HashOf(root));
            if (code.Name is null)
                lambdas += code.Hash;
            else if (code.Hash != 0)
                ofSets[code.Name] = code.Hash;
        }

        if (lambdas != 0)
        {
            var name = $"a function in a parameter set{ModelIdentity.Namesake}{set.Values:x16}";
            ofSets[name] = lambdas;
        }
    }

    public void Dispose()
    {
        var after = Read();
        lock (Guard)
        {
            Running.Remove(this);
            if (after.Digest != _reading.Digest)
                BeforeByAfter[after.Digest] = _reading;
        }
    }

    /// <returns>Null for a function or an iterator, which is known by its set.</returns>
    private static string? NameOf(object root)
    {
        if (root is MethodInfo || (root is Type made && MemberNames.IsGenerated(made)))
            return null;
        if (root is not Type type)
            return $"the number of {TypeNames.Of(root.GetType())}.{root}";

        // A notebook numbers the cell that has the type.
        var outer = ModelIdentity.Plain(type.DeclaringType?.Name ?? "");
        return $"the type {TypeNames.Of(type)}{ModelIdentity.Namesake}{type.Namespace}.{outer}";
    }

    /// <returns>0 if it brings no code.</returns>
    private ulong HashOf(object root)
    {
        if (root is Enum number)
            return (ulong)((2 * Int128.Parse(number.ToString("D"), CultureInfo.InvariantCulture)) + 1);
        if (root is Type type && !BringsCode(type))
            return 0;
        return ModelIdentity.Digest(new ModelWalk(_parameterEnums).PartsOf(root));
    }

    // Of the types that the compiler makes, only an iterator has code of the user's.
    private bool BringsCode(Type type) =>
        Origins.Of(type) is Origin.Own or Origin.Package
        && !_reading.Shown.Contains(type)
        && (!MemberNames.IsGenerated(type) || type.IsAssignableTo(typeof(IEnumerator)));

    private Reading Read()
    {
        var walk = new ModelWalk(_parameterEnums);
        return new Reading(walk.PartsOf(_model), walk.PlainValues, walk.Code.Shown, walk.Doubt);
    }

    private sealed record Reading(
        Dictionary<string, ulong> Parts,
        List<string> PlainValues,
        HashSet<Type> Shown,
        string? Doubt
    )
    {
        public ulong Digest { get; } = ModelIdentity.Digest(Parts);

        public bool HasPlainValuesOf(Reading other) =>
            PlainValues.TrueForAll(name => Parts.GetValueOrDefault(name) == other.Parts.GetValueOrDefault(name));
    }
}
