using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace SimRecorder;

/// <summary>The parts of a model while it is being read.</summary>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class ModelParts
{
    private readonly Dictionary<string, HashInput> _inputs = [];
    private readonly List<Assembly> _assemblies = [];

    /// <summary>The first thing met that cannot be looked into, or null.</summary>
    public string? Doubt { get; private set; }

    public HashInput this[string name] => _inputs.TryGetValue(name, out var known) ? known : _inputs[name] = new();

    /// <summary>Makes the whole program part of the model.</summary>
    public void AddDoubt(string cause) => Doubt ??= cause;

    public Origin Meet(Type type)
    {
        var origin = Origins.Of(type);
        if (origin is Origin.Own or Origin.Package && !_assemblies.Contains(type.Assembly))
        {
            _assemblies.Add(type.Assembly);
            if (origin == Origin.Package)
                Origins.AddBuilds(this[$"the library {type.Assembly.GetName().Name}"], [type.Assembly]);
        }

        return origin;
    }

    public Dictionary<string, ulong> Hashes()
    {
        var hashes = new Dictionary<string, ulong>();
        foreach (var (name, input) in _inputs)
            hashes[name] = input.Hash();
        if (!CodeWalk.CanReadCode)
        {
            // Its variables cannot be seen either, and most that differ between two starts come from there.
            hashes["the program, all of which counts under Native AOT"] = HashOf(input =>
                DeclaredInputs.AddFile(input, Environment.ProcessPath!)
            );
            hashes["the command line, which counts under Native AOT"] = HashOf(input =>
                Array.ForEach(Environment.GetCommandLineArgs()[1..], input.Add)
            );
        }
        else if (Doubt is not null)
        {
            List<Assembly> all = Assembly.GetEntryAssembly() is { } entry ? [entry, .. _assemblies] : _assemblies;
            hashes[$"the program, all of which counts as the model has {Doubt}"] = HashOf(input =>
                Origins.AddBuilds(input, all)
            );
        }

        return hashes;
    }

    private static ulong HashOf(Action<HashInput> add)
    {
        var input = new HashInput();
        add(input);
        return input.Hash();
    }
}
