using System.Collections;
using System.Collections.Specialized;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace SimRecorder;

/// <summary>Hashes everything that can be reached from an object. It runs none of the user's getters.</summary>
/// <param name="rules">Says what is ignored, or is null if nothing is, whatever its attributes.</param>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class StateHasher(RuleSet? rules)
{
    // Smaller graphs are hashed again, rather than remembered for each of a million sets.
    private const int FewestBytesRemembered = 4096;
    private const int SortDepth = 4;

    private readonly Dictionary<Type, StateLayout> _layouts = [];
    private readonly SortedSet<string> _opaque = new(StringComparer.Ordinal);

    // Sets often share one large input, such as a network.
    private readonly Dictionary<object, KnownHash> _large = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Array, ulong> _largeArrays = [];

    /// <summary>Whether the last hash left out a member that is ignored.</summary>
    public bool HasIgnored { get; private set; }

    public IEnumerable<string> Opaque => _opaque;

    /// <summary>The types, the methods and the values of enums that the last hash came across.</summary>
    public HashSet<object> Met { get; private set; } = [];

    /// <summary>Values that give one run id give one text.</summary>
    public static string Spell(object value) =>
        value switch
        {
            0d or 0f or 0m => "0",
            decimal number => number.ToString("G29", CultureInfo.InvariantCulture),
            DateTime time => TimeText.Of(time),
            DateTimeOffset or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
            JsonElement { ValueKind: not JsonValueKind.Undefined } json => json.GetRawText(),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public ulong Hash(object? value, Type declared)
    {
        HasIgnored = false;
        Met.Clear();
        var path = rules is null ? null : MemberPath.Root;
        return new StateWalk(this, isOutermost: true).Run(value, declared, path).Hash();
    }

    public void NoteOpaque(string what) => _opaque.Add(what);

    public void Meet(object value)
    {
        if (value is Delegate function)
            Met.UnionWith(function.GetInvocationList().Select(part => part.Method));
        else
            Met.Add(value is Enum ? value : value.GetType());
    }

    /// <summary>In an order that is the same in every process.</summary>
    public IEnumerable<object?> ItemsOf(IEnumerable items, StateLayout layout)
    {
        var listed = items is NameValueCollection names ? WithValues(names) : items.Cast<object?>();
        return layout.HasChanceOrder
            ? listed.OrderBy(item => SortKey(item, SortDepth), StringComparer.Ordinal)
            : listed;
    }

    public StateLayout LayoutOf(Type type) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_layouts, type, out _) ??= new StateLayout(type);

    public ulong HashOfMember(object value, Type declared, MemberPath? path)
    {
        if (path is null && _large.TryGetValue(value, out var known) && known.Declared == declared)
        {
            HasIgnored |= known.HasIgnored;
            Met.UnionWith(known.Met);
            return known.Hash;
        }

        var (hadIgnored, metBefore) = (HasIgnored, Met);
        (HasIgnored, Met) = (false, []);
        var input = new StateWalk(this, isOutermost: false).Run(value, declared, path);
        var hash = input.Hash();
        if (path is null && input.Length >= FewestBytesRemembered)
            _large[value] = new KnownHash(declared, hash, HasIgnored, Met);
        HasIgnored |= hadIgnored;
        metBefore.UnionWith(Met);
        Met = metBefore;
        return hash;
    }

    public ulong HashOfPrimitives(Array array, ScalarType item)
    {
        if (_largeArrays.TryGetValue(array, out var known))
            return known;
        var input = new HashInput();
        input.Add(item.Type.Name);
        input.AddItems(array, item.Size);
        var hash = input.Hash();
        if (input.Length >= FewestBytesRemembered)
            _largeArrays[array] = hash;
        return hash;
    }

    /// <param name="field">A field of the object at the path.</param>
    /// <param name="path">Becomes that of the field, or null if no call names anything inside it.</param>
    public bool IsIgnored(StateField field, ref MemberPath? path)
    {
        if (rules is null)
            return false;
        path = path?.Append(field.Member);
        var choices = rules.At(path);
        if (!choices.NamedBelow)
            path = null;
        var isAskedFor = choices.KeyOrder is not null || choices.SelectedBelow;
        var isWanted = choices.IsSelected ?? !field.IsWaived;
        var isIgnored = !isAskedFor && !isWanted;
        HasIgnored |= isIgnored;
        return isIgnored;
    }

    private static IEnumerable<object?> WithValues(NameValueCollection names) =>
        names.AllKeys.Select(name => (object)(name, names.GetValues(name)));

    // Only so deep, as the items may lead back to their collection.
    private string SortKey(object? item, int depth)
    {
        if (item is null || depth == 0)
            return "";
        if (ScalarType.Of(item.GetType()) is not null)
            return Spell(item);
        var layout = LayoutOf(item.GetType());
        if (layout.IsText)
            return Spell(item);
        var parts = layout.Fields.Select(field => SortKey(field.Info.GetValue(item), depth - 1));
        return string.Join('|', parts.Prepend(layout.Name));
    }

    private readonly record struct KnownHash(Type Declared, ulong Hash, bool HasIgnored, HashSet<object> Met);
}
