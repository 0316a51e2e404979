using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// A projector for where code cannot be generated. It reads members through typed steps, and leaves only expressions
/// to the interpreter, which is a hundred times slower.
/// </summary>
internal sealed class DirectProjector<T>
{
    // One of the two is set, by whether the rows are structs.
    private readonly Members<T>? _ofStruct;
    private readonly Members<object>? _ofClass;

    private readonly Func<T, object?[], bool>? _condition;

    // These may be left unset by a row, and so start out null.
    private readonly int[] _optionalColumns;

    private DirectProjector(Mapping mapping)
    {
        if (typeof(T).IsValueType)
            _ofStruct = StepPlanner<T>.MembersOf(mapping, mapping.Root);
        else
            _ofClass = StepPlanner<object>.MembersOf(mapping, mapping.Root);
        _condition = ProjectorTree.Condition<T>(mapping);

        // The step for a scalar of the object itself stores a null as it does a value.
        var alwaysSet = mapping.Root.Children.FindAll(StepsAlwaysSet).SelectMany(node => node.Columns);
        _optionalColumns =
        [
            .. mapping.Columns.Where(column => column.IsNullable).Except(alwaysSet).Select(column => column.Index),
        ];
    }

    /// <summary>
    /// Null for a row that is itself a value, or if a getter's one read has to serve an expression too.
    /// </summary>
    public static ProjectRows<T>? For(Mapping mapping)
    {
        var isObject = Nullable.GetUnderlyingType(typeof(T)) is null && ScalarType.Of(typeof(T)) is null;
        var isPlain = isObject && mapping.Root is { Form: null, Columns: [] } && !ProjectorTree.SharesGetters(mapping);
        return isPlain ? new DirectProjector<T>(mapping).Project : null;
    }

    private static bool StepsAlwaysSet(ValueNode node) =>
        node is { Source: MemberExpression read, Children: [], Condition: null }
        && (read.Type == typeof(string) || FieldOffsets.FieldOf(read.Member) is not null);

    private int Project(T item, T[]? rest, int next, int end, ProjectionTarget target, object?[] captured)
    {
        var place = new StepTarget(target, captured);
        while (true)
        {
            if (!typeof(T).IsValueType && item is null)
                return next;
            if (_condition is null || _condition(item, captured))
                WriteRow(ref item, place);
            if (next >= end)
                return -1;
            item = rest![next++];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteRow(ref T item, in StepTarget place)
    {
        var target = place.Target;
        foreach (var column in _optionalColumns)
            target.Rows.Columns[column].FillBoxed(null, target.Row, 1);
        if (typeof(T).IsValueType)
            _ofStruct!.Run(ref item, place);
        else
            _ofClass!.Run(ref Unsafe.As<T, object>(ref item), place);
        target.Row++;
    }
}
