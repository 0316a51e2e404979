using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>Whose an assembly is, which decides how it counts in a model.</summary>
internal enum Origin
{
    /// <summary>The user's: a project, or a notebook's cell. Its code is read.</summary>
    Own,

    /// <summary>Another maker's, which counts by its build.</summary>
    Package,

    /// <summary>One of SimRecorder's packages, which does not count.</summary>
    Ours,

    /// <summary>Part of .NET, which does not count.</summary>
    Runtime,
}

[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal static class Origins
{
    private const string NoFile = "An assembly without a file has an empty location, which is allowed for.";

    private static readonly string[] RuntimePrefixes =
    [
        "System.",
        "Microsoft.CSharp.",
        "Microsoft.VisualBasic.",
        "Microsoft.Win32.",
        "mscorlib.",
        "netstandard.",
    ];

    private static readonly ConcurrentDictionary<Assembly, Origin> Known = [];

    private static HashSet<string> PackageFiles => field ??= ReadPackageFiles();

    public static Origin Of(Type type) => type.IsArray ? Origin.Runtime : Known.GetOrAdd(type.Assembly, Find);

    /// <summary>Adds the builds of assemblies, and of all that they refer to but .NET's and ours.</summary>
    public static void AddBuilds(HashInput input, IEnumerable<Assembly> roots)
    {
        var seen = new HashSet<Assembly>();
        var waiting = new Queue<Assembly>(roots);
        while (waiting.TryDequeue(out var assembly))
        {
            if (Known.GetOrAdd(assembly, Find) is Origin.Ours or Origin.Runtime || !seen.Add(assembly))
                continue;
            input.Add(assembly.ManifestModule.ModuleVersionId.ToByteArray());
            foreach (var name in assembly.GetReferencedAssemblies())
            {
                if (!IsRuntime(name) && TryLoad(name, assembly) is { } referenced)
                    waiting.Enqueue(referenced);
            }
        }
    }

    private static Origin Find(Assembly assembly)
    {
        if (IsRuntime(assembly.GetName()))
            return Origin.Runtime;
        if (assembly.GetName().Name!.StartsWith(nameof(SimRecorder), StringComparison.Ordinal) && IsByUs(assembly))
            return Origin.Ours;
        return assembly != Assembly.GetEntryAssembly() && IsPackage(assembly) ? Origin.Package : Origin.Own;
    }

    // A user's project may be called System.Dynamics, but is hardly signed as well.
    private static bool IsRuntime(AssemblyName name) =>
        name.GetPublicKeyToken() is [_, ..]
        && Array.Exists(RuntimePrefixes, prefix => $"{name.Name}.".StartsWith(prefix, StringComparison.Ordinal));

    private static bool IsByUs(Assembly assembly) =>
        assembly.GetCustomAttribute<AssemblyCompanyAttribute>()?.Company
        == typeof(Origins).Assembly.GetCustomAttribute<AssemblyCompanyAttribute>()!.Company;

    // A notebook loads a package where NuGet has unpacked it, at lib/net10.0 below its description.
    [UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = NoFile)]
    private static bool IsPackage(Assembly assembly)
    {
        if (assembly.IsDynamic || assembly.Location is not { Length: > 0 } path)
            return false;
        var folder = new FileInfo(path).Directory!.Parent;
        return PackageFiles.Contains(Path.GetFileName(path))
            || (folder is { Name: "lib", Parent: { } package } && package.EnumerateFiles("*.nuspec").Any());
    }

    // The build lists them in the program's deps.json, which the host names first.
    private static HashSet<string> ReadPackageFiles()
    {
        var path = (AppContext.GetData("APP_CONTEXT_DEPS_FILES") as string)?.Split(';')[0];
        if (!File.Exists(path))
            return [];
        var root = JsonNode.Parse(File.ReadAllText(path))!;
        var files =
            from target in root["targets"]!.AsObject()
            from library in target.Value!.AsObject()
            where (string?)root["libraries"]![library.Key]?["type"] == "package"
            from file in library.Value!["runtime"]?.AsObject() ?? []
            select Path.GetFileName(file.Key);
        return [.. files];
    }

    private static Assembly? TryLoad(AssemblyName name, Assembly referrer)
    {
        try
        {
            return AssemblyLoadContext.GetLoadContext(referrer)?.LoadFromAssemblyName(name);
        }
        catch (Exception error) when (error is IOException or BadImageFormatException)
        {
            // The model cannot call it either.
            return null;
        }
    }
}
