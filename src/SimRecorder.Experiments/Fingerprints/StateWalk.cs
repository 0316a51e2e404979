using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>
/// Spells out one graph of objects. It goes breadth first, so that a long chain cannot overflow the stack.
/// </summary>
/// <param name="hasher">Has what is known from earlier walks.</param>
/// <param name="isOutermost">
/// Whether it starts at a set, whose members are hashed apart because sets may share them.
/// </param>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class StateWalk(StateHasher hasher, bool isOutermost)
{
    private const long Null = -1;
    private const long Scalar = -2;
    private const long Struct = -3;
    private const long Apart = -4;
    private const long EndOfItems = -5;

    private readonly HashInput _input = new();
    private readonly Dictionary<object, int> _numbers = new(ReferenceEqualityComparer.Instance);
    private readonly Queue<(object Value, MemberPath? Path)> _waiting = [];

    public HashInput Run(object? value, Type declared, MemberPath? path)
    {
        Add(value, declared, path);
        while (_waiting.TryDequeue(out var next))
            AddState(next.Value, next.Path);
        return _input;
    }

    private void Add(object? value, Type declared, MemberPath? path)
    {
        if (value is null)
        {
            _input.Add(Null);
            return;
        }

        var type = value.GetType();
        var isScalar = ScalarType.Of(type) is not null;
        if (isOutermost && _numbers.Count > 0 && !isScalar && !declared.IsValueType)
        {
            _input.Add(Apart);
            _input.Add((long)hasher.HashOfMember(value, declared, path));
            return;
        }

        if (!isScalar || type.IsEnum)
            hasher.Meet(value);
        var isAsDeclared = type == (Nullable.GetUnderlyingType(declared) ?? declared);
        _input.Add(isAsDeclared || value is Delegate ? "" : NameOf(type, isScalar));
        if (isScalar)
        {
            _input.Add(Scalar);
            _input.Add(StateHasher.Spell(value));
        }
        else if (declared.IsValueType)
        {
            _input.Add(Struct);
            AddState(value, path);
        }
        else
        {
            AddReference(value, path);
        }
    }

    private string NameOf(Type type, bool isScalar) => isScalar ? type.ToString() : hasher.LayoutOf(type).Name;

    private void AddReference(object value, MemberPath? path)
    {
        if (_numbers.TryAdd(value, _numbers.Count))
            _waiting.Enqueue((value, path));
        _input.Add(_numbers[value]);
    }

    private void AddState(object value, MemberPath? path)
    {
        if (value is Delegate function)
        {
            AddFunctions(function);
            return;
        }

        var layout = hasher.LayoutOf(value.GetType());
        if (layout.IsOpaque)
            hasher.NoteOpaque(value is IEnumerator ? "a lazy sequence" : TypeNames.Of(value.GetType()));
        if (layout.IsText)
            _input.Add(StateHasher.Spell(value));
        if (layout.HasItems)
            AddItems((IEnumerable)value, layout);
        foreach (var field in layout.Fields)
            AddField(value, field, path);
    }

    private void AddField(object owner, StateField field, MemberPath? path)
    {
        if (hasher.IsIgnored(field, ref path))
            return;
        _input.Add(field.Name);
        Add(field.Info.GetValue(owner), field.Info.FieldType, path);
    }

    private void AddItems(IEnumerable items, StateLayout layout)
    {
        for (var dimension = 1; dimension < (items as Array)?.Rank; dimension++)
            _input.Add(((Array)items).GetLength(dimension));
        if (layout.PrimitiveItem is { } primitive)
        {
            _input.Add((long)hasher.HashOfPrimitives((Array)items, primitive));
            return;
        }

        if (layout.GroupKey is { } key)
            Add(key.GetValue(items), key.PropertyType, path: null);

        // Each item says its type, so that this need not be known of the collection.
        foreach (var item in hasher.ItemsOf(items, layout))
            Add(item, typeof(object), path: null);
        _input.Add(EndOfItems);
    }

    // A lambda's code is the model's, and has no lasting name. What it has captured is a setting.
    private void AddFunctions(Delegate function)
    {
        foreach (var part in Delegate.EnumerateInvocationList(function))
        {
            var isLambda = part.Method.Name.StartsWith('<') || part.Method.DeclaringType is null;
            _input.Add(isLambda ? "" : $"{part.Method.DeclaringType}.{part.Method.Name}");

            if (part is not { Target: { } target, Method.DeclaringType: not null })
                continue;
            var read = new FieldUses(part.Method, target.GetType()).Read;
            var captured = hasher.LayoutOf(target.GetType()).Fields.Where(field => read.Contains(field.Info));
            foreach (var field in captured)
                AddField(target, field, path: null);
        }

        _input.Add(EndOfItems);
    }
}
