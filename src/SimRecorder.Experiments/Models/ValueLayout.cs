using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace SimRecorder;

/// <summary>How the objects of one type are read, when a model's variable holds them.</summary>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class ValueLayout
{
    private static readonly Type[] LiveTypes =
    [
        typeof(Stream),
        typeof(TextWriter),
        typeof(TextReader),
        typeof(SafeHandle),
        typeof(TimeProvider),
        typeof(IAsyncResult),
    ];

    private static readonly string[] LiveNamespaces =
    [
        "System.Threading",
        "System.Diagnostics",
        "System.Net",
        "System.Timers",
    ];

    // Their text is all of them that a model would read.
    private static readonly Type[] WholeAsText = [typeof(FileSystemInfo), typeof(StringBuilder), typeof(CultureInfo)];

    public ValueLayout(Type type, StateLayout state)
    {
        State = state;
        Origin = Origins.Of(type);
        IsLive = IsLiveType(type, Origin);
        IsText = state.IsText && !type.IsGenericType;
        Comparer = state.HasItems ? type.GetProperty("Comparer") ?? type.GetProperty("KeyComparer") : null;
        var item =
            type.IsGenericType && type.GetGenericTypeDefinition() == typeof(List<>)
                ? type.GenericTypeArguments[0]
                : null;
        PrimitiveItem = state.PrimitiveItem ?? (item is { IsPrimitive: true } ? ScalarType.Of(item) : null);

        // Those of .NET's types that carry the user's values and lambdas, such as a Lazy or a query, and their parts.
        var isCarrier = type.IsGenericType || type.IsValueType || !type.IsVisible;
        Fields = IsLive
            ? []
            : FieldsOf(type, readsRuntime: Origin == Origin.Runtime && isCarrier && !state.HasItems && !IsText);
        HidesState =
            Origin == Origin.Runtime && !type.IsValueType
                ? state.IsOpaque && !isCarrier && !IsLive && !Array.Exists(WholeAsText, type.IsAssignableTo)
                : type.IsDefined(typeof(InlineArrayAttribute)) || type.IsDefined(typeof(UnsafeValueTypeAttribute));
    }

    public StateLayout State { get; }

    public Origin Origin { get; }

    /// <summary>Whether it is there to be used up, waited for or written to, and so holds no setting.</summary>
    public bool IsLive { get; }

    public bool IsText { get; }

    /// <summary>Whether reflection shows only part of it, or a part that differs from process to process.</summary>
    public bool HidesState { get; }

    /// <summary>Null unless it is a collection that compares its items.</summary>
    public PropertyInfo? Comparer { get; }

    /// <summary>Null unless it is an array or a list whose bytes are all of it.</summary>
    public ScalarType? PrimitiveItem { get; }

    /// <summary>In the order of their names. Those of .NET's fields are left blank, as they may change.</summary>
    public (FieldInfo Info, string Name)[] Fields { get; }

    private static bool IsLiveType(Type type, Origin origin)
    {
        if (origin != Origin.Own && type.IsAssignableTo(typeof(Random)))
            return true;
        if (origin == Origin.Ours)
            return type.IsAssignableTo(typeof(IDisposable));
        var holdsValue = type.Name == "ThreadLocal`1" || (type.IsAssignableTo(typeof(Task)) && type.IsGenericType);
        var isOfLiveKind = Array.Exists(LiveTypes, type.IsAssignableTo) || Array.Exists(LiveNamespaces, IsIn);
        return origin == Origin.Runtime && isOfLiveKind && !type.IsArray && !holdsValue;

        bool IsIn(string space) => type.Namespace?.StartsWith(space, StringComparison.Ordinal) == true;
    }

    private static (FieldInfo, string)[] FieldsOf(Type type, bool readsRuntime)
    {
        FieldInfo[] fields = [.. StoredState.FieldsOf(type).FindAll(IsState)];
        Array.Sort(
            Array.ConvertAll(fields, field => $"{field.Name} {field.DeclaringType!.Name}"),
            fields,
            StringComparer.Ordinal
        );
        return Array.ConvertAll(fields, field => (field, readsRuntime ? "" : StoredState.NameOf(field).Split('<')[0]));

        bool IsState(FieldInfo field)
        {
            var isAddress = field.FieldType.IsPointer || field.FieldType.IsFunctionPointer;

            // A lazy sequence notes the thread that made it.
            var isThread = field.Name is "_threadId" or "<>l__initialThreadId";
            return !isAddress && !isThread && (readsRuntime || Origins.Of(field.DeclaringType!) != Origin.Runtime);
        }
    }
}
