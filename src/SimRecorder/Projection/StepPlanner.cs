using System.Linq.Expressions;
using System.Reflection;

namespace SimRecorder;

/// <summary>Chooses how each child of a node is read: as a field, by its getter, or else by the interpreter.</summary>
/// <typeparam name="TOwner">The node's struct, or <c>object</c> for any class.</typeparam>
/// <param name="mapping">The whole mapping.</param>
/// <param name="owner">The node.</param>
/// <param name="ownerType">The type of its first value.</param>
internal sealed class StepPlanner<TOwner>(Mapping mapping, ValueNode owner, Type ownerType)
{
    private readonly List<Step<TOwner>> _steps = [];

    // A getter may change a field, so only fields that are read one after another are copied together.
    private readonly List<FieldCell> _fields = [];

    public static Members<TOwner> MembersOf(Mapping mapping, ValueNode node) =>
        new(type => new StepPlanner<TOwner>(mapping, node, type).Plan());

    private static MemberInfo? MemberRead(ValueNode node, ValueNode from) =>
        node is { Source: MemberExpression read, Condition: null } && read.Expression == from.Value
            ? read.Member
            : null;

    private static bool IsScalar(ValueNode node) => node.Children.Count == 0 && node.Columns.Count > 0;

    /// <summary>The fields that lead to each scalar, if a node is nothing but fields within its owner.</summary>
    private static bool TryFindFields(
        ValueNode node,
        ValueNode from,
        FieldInfo[] above,
        List<(FieldInfo[] Path, ValueNode Scalar)> found
    )
    {
        if (MemberRead(node, from) is not { } member || FieldOffsets.FieldOf(member) is not { } field)
            return false;
        FieldInfo[] path = [.. above, field];
        if (IsScalar(node))
        {
            found.Add((path, node));
            return true;
        }

        var isInline = !ValueNode.CanBeNull(field.FieldType) && node.Columns.Count == 0;
        return isInline && node.Children.TrueForAll(child => TryFindFields(child, node, path, found));
    }

    private Step<TOwner>[] Plan()
    {
        foreach (var child in owner.Children)
        {
            if (TryAddFields(child))
                continue;
            EndFields();
            _steps.Add(Typed(child) ?? new Interpreted<TOwner>(ProjectorTree.Part<TOwner>(mapping, owner, child)));
        }

        EndFields();
        return [.. _steps];
    }

    private bool TryAddFields(ValueNode child)
    {
        List<(FieldInfo[] Path, ValueNode Scalar)> found = [];
        if (!TryFindFields(child, owner, above: [], found))
            return false;
        foreach (var (path, scalar) in found)
        {
            var offset = FieldOffsets.Of(ownerType, path);
            foreach (var column in scalar.Columns)
                _fields.Add(new FieldCell(offset, path[^1].FieldType, CellPlace.Of(column, mapping.Schema)));
        }

        return true;
    }

    private void EndFields()
    {
        if (_fields.Count > 0)
            _steps.Add(new FieldCopies<TOwner>(_fields));
        _fields.Clear();
    }

    private Step<TOwner>? Typed(ValueNode child)
    {
        var isObject = !child.Value.Type.IsValueType && child.Columns.Count == 0;
        if (isObject && child.Condition is TypeBinaryExpression test && test.Expression == owner.Value)
            return new AsSubtype(test.TypeOperand, StepPlanner<object>.MembersOf(mapping, child)) as Step<TOwner>;

        var member = MemberRead(child, owner);
        if (member is PropertyInfo { GetMethod: { } getter } && IsScalar(child) && child.Columns is [var column])
            return GetterSteps<TOwner>.For(getter, CellPlace.Of(column, mapping.Schema));

        if (member is null || child.Columns.Count > 0)
            return null;
        if (!isObject)
        {
            var steps = child.Form is null ? StructSteps<TOwner>.For(child.Value.Type) : null;
            return steps?.Into(mapping, child, ownerType, member);
        }

        var inside = child.Form is null ? StepPlanner<object>.MembersOf(mapping, child) : ItemsOf(child);
        return inside is not null && Getter<TOwner, object?>.For(member, ownerType) is { } get
            ? new Hop<TOwner>(get, inside)
            : null;
    }

    // Items other than scalars are left to the interpreter.
    private Members<object>? ItemsOf(ValueNode collection)
    {
        if (collection is not { Items: { } reads, Children: [{ Columns: [], Children: [var first, ..] items }] })
            return null;
        if (!items.TrueForAll(item => item is { Children: [], Columns: [_] }))
            return null;
        CellPlace[] cells = [.. items.Select(item => CellPlace.Of(item.Columns[0], mapping.Schema))];
        return ItemSteps.For(reads, first.Value.Type, cells) is { } step ? new(_ => [step]) : null;
    }
}
