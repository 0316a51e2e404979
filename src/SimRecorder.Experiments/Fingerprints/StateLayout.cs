using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>How the state of one type is read, without the parts that differ between equal values.</summary>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class StateLayout
{
    private static readonly string[] HashedNamespaces =
    [
        "System.Collections.Concurrent",
        "System.Collections.Frozen",
        "System.Collections.Immutable",
    ];

    private static readonly Type[] WholeAsText = [typeof(Uri), typeof(Version), typeof(Type), typeof(JsonNode)];

    private readonly Lazy<StateField[]> _fields;

    public StateLayout(Type type)
    {
        // Collection expressions make types of their own.
        var isBuiltIn = StoredState.IsFramework(type) || type.Name.StartsWith("<>z__", StringComparison.Ordinal);
        var isBuiltInClass = isBuiltIn && !type.IsValueType;
        HasItems = type.IsArray || (IsCounted(type) && (isBuiltInClass || ExtendsBuiltInCollection(type)));
        IsText = isBuiltIn && !HasItems && SpellsItself(type);
        HasChanceOrder = isBuiltIn && HasItems && IsInChanceOrder(type);

        PrimitiveItem = type.GetElementType() is { IsPrimitive: true } item ? ScalarType.Of(item) : null;
        GroupKey = HasItems ? type.GetInterface("IGrouping`2")?.GetProperty("Key") : null;

        var hasOnlyFields = !HasItems && !IsText;
        var readsBuiltInFields = hasOnlyFields && (type.IsValueType || IsBuiltInData(type));
        var isClosed = isBuiltIn && !readsBuiltInFields;
        var isUnread = IsLazySequence(type) || (isClosed && hasOnlyFields && type != typeof(object));
        _fields = new(() => isUnread || isClosed ? [] : FieldsOf(type, readsBuiltInFields));

        var mayHaveMoreThanText = IsText && !type.IsValueType && !Array.Exists(WholeAsText, type.IsAssignableTo);
        IsOpaque = isUnread || mayHaveMoreThanText || type.IsDefined(typeof(InlineArrayAttribute));

        // Which collection holds the items is no setting.
        var isPlainCollection = type.IsArray || (isBuiltIn && HasItems);
        var isNameless = isPlainCollection || isUnread || type.IsDefined(typeof(CompilerGeneratedAttribute));
        Name = isNameless ? "" : type.ToString();
    }

    /// <summary>Tells it from other types that a member may hold.</summary>
    public string Name { get; }

    /// <summary>Whether it is one of .NET's collections, whose fields hold spare room and hash codes.</summary>
    public bool HasItems { get; }

    /// <summary>Whether the order of its items goes by hash codes, which differ from process to process.</summary>
    public bool HasChanceOrder { get; }

    /// <summary>Null unless it is an array whose bytes are all of it.</summary>
    public ScalarType? PrimitiveItem { get; }

    /// <summary>Null unless it is one of LINQ's groups.</summary>
    public PropertyInfo? GroupKey { get; }

    /// <summary>Whether its text stands for it.</summary>
    public bool IsText { get; }

    /// <summary>Whether some of its state cannot be read, or not the same twice, as that of a stream.</summary>
    public bool IsOpaque { get; }

    /// <summary>By name, so that their order in the source does not count.</summary>
    public StateField[] Fields => _fields.Value;

    private static bool IsCounted(Type type) =>
        typeof(ICollection).IsAssignableFrom(type)
        || Array.Exists(type.GetInterfaces(), contract =>
            contract.Name is "ICollection`1" or "IReadOnlyCollection`1" or "ILookup`2"
        );

    private static bool ExtendsBuiltInCollection(Type type) =>
        StoredState.Levels(type).Skip(1).Any(level => StoredState.IsFramework(level) && IsCounted(level));

    // To read one would run the user's code, and might use it up.
    private static bool IsLazySequence(Type type) =>
        typeof(IEnumerator).IsAssignableFrom(type) && typeof(IEnumerable).IsAssignableFrom(type) && !IsCounted(type);

    private static bool IsInChanceOrder(Type type)
    {
        var isHashed = HashedNamespaces.Contains(type.Namespace);
        var isKeyed = typeof(IDictionary).IsAssignableFrom(type) || type.GetInterface("ISet`1") is not null;
        return type == typeof(Hashtable) || (isHashed && isKeyed);
    }

    private static bool SpellsItself(Type type)
    {
        if (type.IsValueType)
            return typeof(IFormattable).IsAssignableFrom(type) || type == typeof(JsonElement);
        var spelling = type.GetMethod(nameof(ToString), Type.EmptyTypes)?.DeclaringType;
        var isLive = typeof(IDisposable).IsAssignableFrom(type) || type.Name == "Lazy`1";
        return spelling != typeof(object) && !isLive && !IsBuiltInData(type);
    }

    private static bool IsBuiltInData(Type type) =>
        typeof(ITuple).IsAssignableFrom(type) || type.Name is "PriorityQueue`2" or "StrongBox`1";

    private static StateField[] FieldsOf(Type type, bool readsBuiltInFields)
    {
        var caches = StoredState.IsFramework(type) ? [] : CacheFields.FilledOnlyByGetters(type);
        var fields = StoredState.FieldsOf(type).Where(IsState).Select(field => new StateField(field));
        return [.. fields.OrderBy(field => field.Name, StringComparer.Ordinal)];

        bool IsState(FieldInfo field)
        {
            var isReadable = readsBuiltInFields || !StoredState.IsFramework(field.DeclaringType!);
            return isReadable && !caches.Contains(field) && !IsEventOrAddress(field);
        }
    }

    private static bool IsEventOrAddress(FieldInfo field) =>
        field.FieldType.IsPointer
        || field.FieldType.IsFunctionPointer
        || field.DeclaringType!.GetEvent(field.Name, StoredState.Declared) is not null;
}
