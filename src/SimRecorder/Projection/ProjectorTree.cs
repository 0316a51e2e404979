using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using static System.Linq.Expressions.Expression;

namespace SimRecorder;

/// <summary>
/// Builds the one expression tree of a mapping: the loop over objects, and the stores into typed arrays.
/// </summary>
internal sealed class ProjectorTree
{
    private readonly Mapping _mapping;
    private readonly bool _interpret;
    private readonly ParameterExpression _arrays = Variable(typeof(object[]), "arrays");
    private readonly ParameterExpression _row;
    private readonly List<ParameterExpression> _locals = [];

    // Items are seldom absent, so their cells are made null only then, and not beforehand as well.
    private readonly HashSet<ColumnDraft> _clearedWhenAbsent;

    private ProjectorTree(Mapping mapping, bool interpret)
    {
        _mapping = mapping;
        _interpret = interpret;

        // As wide as an address, or compiled code would keep it in both widths.
        _row = Variable(interpret ? typeof(int) : typeof(long), "row");
        _clearedWhenAbsent = [.. mapping.Root.Children.Where(IsPlainList).SelectMany(ColumnsBelow)];
    }

    public static Expression<ProjectRows<T>> Build<T>(Mapping mapping, bool interpret) =>
        new ProjectorTree(mapping, interpret).Build<T>();

    /// <summary>Interprets one child of a node, into cells that have been made null.</summary>
    public static ProjectPart<TOwner> Part<TOwner>(Mapping mapping, ValueNode node, ValueNode child)
    {
        var tree = new ProjectorTree(mapping, interpret: true);
        var owner = Parameter(typeof(TOwner), "owner");
        Expression[] statements =
        [
            Assign(node.Value, Convert(owner, node.Value.Type)),
            .. tree.ReadIfThere(child),
            Empty(),
        ];
        var body = Block([node.Value, .. tree._locals], statements);
        return Lambda<ProjectPart<TOwner>>(body, owner, tree._arrays, tree._row, ShapeReader.Captured)
            .Compile(preferInterpretation: true);
    }

    /// <summary>Interprets what must be true of an object for it to get a row. Null if nothing must.</summary>
    public static Func<T, object?[], bool>? Condition<T>(Mapping mapping)
    {
        if (mapping.Conditions.Length == 0)
            return null;
        var all = mapping.Conditions.Aggregate(AndAlso);
        return Lambda<Func<T, object?[], bool>>(all, mapping.Root.Value, ShapeReader.Captured)
            .Compile(preferInterpretation: true);
    }

    /// <summary>Whether a getter that must run only once is read in two places.</summary>
    public static bool SharesGetters(Mapping mapping)
    {
        var tree = new ProjectorTree(mapping, interpret: true);
        var row = Block([.. mapping.Conditions, .. tree.Branch(mapping.Root), Empty()]);
        return SingleReads.Apply(row, mapping.Root.Value) != row;
    }

    private Expression<ProjectRows<T>> Build<T>()
    {
        var item = _mapping.Root.Value;
        var first = Parameter(typeof(T), "first");
        var rest = Parameter(typeof(T[]), "rest");
        var next = Parameter(typeof(int), "next");
        var end = Parameter(typeof(int), "end");
        var target = Parameter(typeof(ProjectionTarget), "target");
        var targetRow = Field(target, typeof(ProjectionTarget).GetField(nameof(ProjectionTarget.Row))!);
        var targetArrays = Field(target, typeof(ProjectionTarget).GetField(nameof(ProjectionTarget.Arrays))!);
        var done = Label(typeof(int), "done");

        // One turn of the loop: stop at a null, write a row, stop at the end, and take the next object.
        var step = new List<Expression>();
        if (ValueNode.CanBeNull(typeof(T)) && ScalarType.Of(typeof(T)) is null)
            step.Add(IfThen(Not(HasValue(item)), Break(done, next)));
        step.Add(WriteRow(targetRow));
        step.Add(IfThen(GreaterThanOrEqual(next, end), Break(done, Constant(-1))));
        step.Add(Assign(item, ArrayIndex(rest, next)));
        step.Add(Assign(next, Add(next, Constant(1))));

        Expression[] statements =
        [
            Assign(_arrays, targetArrays),
            Assign(_row, Convert(targetRow, _row.Type)),
            Assign(item, first),
            Loop(Block(typeof(void), step), done),
        ];
        var body = Block([item, _arrays, _row, .. _locals], statements);
        return Lambda<ProjectRows<T>>(body, first, rest, next, end, target, ShapeReader.Captured);
    }

    // Fills a row and moves past it, if the object meets every condition.
    private Expression WriteRow(MemberExpression targetRow)
    {
        Expression write = Block([
            .. ClearNullableCells(),
            .. Branch(_mapping.Root),
            Assign(_row, Add(_row, Convert(Constant(1), _row.Type))),
            Assign(targetRow, Convert(_row, typeof(int))),
        ]);
        for (var i = _mapping.Conditions.Length - 1; i >= 0; i--)
            write = IfThen(_mapping.Conditions[i], write);
        return SingleReads.Apply(write, _mapping.Root.Value);
    }

    private static Expression HasValue(ParameterExpression value) =>
        value.Type.IsValueType
            ? NullableProperty(value, nameof(Nullable<>.HasValue))
            : ReferenceNotEqual(value, Constant(null));

    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicProperties, typeof(Nullable<>))]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "The dependency above keeps the members.")]
    private static MemberExpression NullableProperty(Expression nullable, string name) =>
        Property(nullable, nullable.Type.GetProperty(name)!);

    // Cells start out null, so a branch that is skipped has nothing to undo.
    private List<Expression> ClearNullableCells() =>
        Clear(_mapping.Columns.Where(column => !IsAlwaysSet(column) && !_clearedWhenAbsent.Contains(column)));

    private List<Expression> Clear(IEnumerable<ColumnDraft> columns)
    {
        var statements = new List<Expression>();
        foreach (var column in columns)
        {
            if (!column.IsNullable)
                continue;
            var storage = _mapping.Schema.Columns[column.Index].StorageType;
            statements.Add(SetValue(column, Default(storage)));
            if (storage.IsValueType)
                statements.Add(SetNull(column, true));
        }

        return statements;
    }

    // A member of the object itself, whose columns no subtype can share.
    private static bool IsPlainList(ValueNode node) => node is { Form: ListColumns, Condition: null };

    private static IEnumerable<ColumnDraft> ColumnsBelow(ValueNode node) =>
        node.Columns.Concat(node.Children.SelectMany(ColumnsBelow));

    private ConditionalExpression IfPresent(Expression isPresent, ValueNode node, List<Expression> statements)
    {
        var present = Block(typeof(void), [.. statements, Empty()]);
        var absent = _clearedWhenAbsent.Count == 0 ? [] : Clear(ColumnsBelow(node).Where(_clearedWhenAbsent.Contains));
        return absent.Count == 0
            ? IfThen(isPresent, present)
            : IfThenElse(isPresent, present, Block(typeof(void), [.. absent, Empty()]));
    }

    // Text read straight from the object is stored whether it is null or not.
    private bool IsAlwaysSet(ColumnDraft column) =>
        column.Type == typeof(string)
        && _mapping.Root.Children.Exists(node => node.Condition is null && IsLeaf(node) && node.Columns[0] == column);

    private static bool IsLeaf(ValueNode node) =>
        node.Source.Type == node.Value.Type && node.Children.Count == 0 && node.Columns.Count == 1;

    // What is done with a node's value once it is in its variable.
    private List<Expression> Branch(ValueNode node)
    {
        var statements = new List<Expression>();
        foreach (var column in node.Columns)
            statements.AddRange(Store(column, node.Value));
        foreach (var child in node.Children)
            statements.AddRange(ReadIfThere(child));
        return statements;
    }

    private List<Expression> ReadIfThere(ValueNode node) =>
        node.Condition is null ? Read(node) : [IfPresent(node.Condition, node, Read(node))];

    private List<Expression> Read(ValueNode node)
    {
        if (IsLeaf(node))
            return Store(node.Columns[0], node.Source);

        _locals.Add(node.Value);
        if (!ValueNode.CanBeNull(node.Source.Type))
            return [Assign(node.Value, node.Source), .. Branch(node)];
        if (!node.Source.Type.IsValueType)
        {
            return [Assign(node.Value, node.Source), IfPresent(HasValue(node.Value), node, Branch(node))];
        }

        var nullable = Variable(node.Source.Type);
        _locals.Add(nullable);
        var unwrap = Assign(node.Value, NullableProperty(nullable, nameof(Nullable<>.Value)));
        return [Assign(nullable, node.Source), IfPresent(HasValue(nullable), node, [unwrap, .. Branch(node)])];
    }

    private List<Expression> Store(ColumnDraft column, Expression value)
    {
        var storage = _mapping.Schema.Columns[column.Index].StorageType;
        var stored = value.Type == storage ? value : Convert(value, storage);
        List<Expression> statements = [SetValue(column, stored)];
        if (column.IsNullable && storage.IsValueType)
            statements.Add(SetNull(column, false));
        return statements;
    }

    private Expression SetValue(ColumnDraft column, Expression value) => SetCell(column.Index, value);

    private Expression SetNull(ColumnDraft column, bool isNull) =>
        SetCell(_mapping.Schema.Columns.Count + column.Index, Constant(isNull));

    private Expression SetCell(int array, Expression value) =>
        _interpret
            ? CellStores.Checked(_arrays, array, _row, value)
            : CellStores.Unchecked(_arrays, array, _row, value);
}
