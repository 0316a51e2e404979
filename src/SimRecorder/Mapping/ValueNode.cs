using System.Linq.Expressions;

namespace SimRecorder;

/// <summary>
/// One value read while making a row: the object, a member, a list item or a computed value. Everything read from it
/// is a child, so its getter runs once however many columns it feeds, and a null skips the whole branch.
/// </summary>
internal sealed class ValueNode
{
    private ValueNode(Expression source, Expression? condition, ParameterExpression value, bool mayBeAbsent)
    {
        Source = source;
        Condition = condition;
        Value = value;
        MayBeAbsent = mayBeAbsent;
    }

    /// <summary>Reads the value, from the variables of the nodes above.</summary>
    public Expression Source { get; }

    /// <summary>When there is a value to read; null means always.</summary>
    public Expression? Condition { get; }

    /// <summary>Holds the value once it is known not to be null.</summary>
    public ParameterExpression Value { get; }

    /// <summary>Whether some rows have no value here, because this or something above it is null.</summary>
    public bool MayBeAbsent { get; }

    /// <summary>
    /// How the value becomes its children, unless they are its members: a <see cref="Conversion"/>,
    /// <see cref="ListColumns"/>, <see cref="DictionaryColumns"/> or <see cref="JsonForm"/>.
    /// </summary>
    public object? Form { get; set; }

    /// <summary>Set for a list or a dictionary, whose items are the children of its one child.</summary>
    public ItemReads? Items { get; set; }

    public List<ValueNode> Children { get; } = [];

    public List<ColumnDraft> Columns { get; } = [];

    public static ValueNode Root(ParameterExpression item) => new(item, null, item, mayBeAbsent: false);

    public static bool CanBeNull(Type type) => !type.IsValueType || Nullable.GetUnderlyingType(type) is not null;

    /// <summary>The child that reads this source. Two reads of one member share a child.</summary>
    public ValueNode Child(Expression source, Expression? condition = null)
    {
        if (source is MemberExpression read && read.Expression == Value)
        {
            foreach (var known in Children)
            {
                if (known.Source is MemberExpression other && other.Expression == Value && IsSameRead(read, other))
                    return known;
            }
        }

        var value = Expression.Variable(Nullable.GetUnderlyingType(source.Type) ?? source.Type);
        var mayBeAbsent = MayBeAbsent || condition is not null || CanBeNull(source.Type);
        var child = new ValueNode(source, condition, value, mayBeAbsent);
        Children.Add(child);
        return child;
    }

    /// <summary>Drops the reads that fill no column, so that their getters never run.</summary>
    public void RemoveUnusedBranches()
    {
        foreach (var child in Children)
            child.RemoveUnusedBranches();
        Children.RemoveAll(child => child.Columns.Count == 0 && child.Children.Count == 0);
    }

    // Not by name: a private member may hide another.
    private static bool IsSameRead(MemberExpression left, MemberExpression right) =>
        left.Member.Name == right.Member.Name && left.Member.DeclaringType == right.Member.DeclaringType;
}

/// <summary>A column while the mapping is being worked out.</summary>
internal sealed class ColumnDraft(Place place, Type type, bool isNullable)
{
    public Place Place { get; } = place;

    /// <summary>The members that fill it: none if it is computed, and several if subtypes share it.</summary>
    public List<MemberPath> Members { get; } = [];

    public Type Type { get; } = type;

    /// <summary>Whether a row may leave the cell unset, and so null.</summary>
    public bool IsNullable { get; } = isNullable;

    /// <summary>The position in the schema.</summary>
    public int Index { get; set; }
}
