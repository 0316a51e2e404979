using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Makes a getter run once per row even when a column and a user's lambda both read it: it may draw a random
/// number. The first read that is reached keeps the value for the others.
/// </summary>
internal sealed class SingleReads(ParameterExpression item) : ExpressionVisitor
{
    private readonly Dictionary<(Type?, string), int> _counts = [];
    private readonly Dictionary<(Type?, string), (ParameterExpression Value, ParameterExpression IsRead)> _kept = [];
    private bool _isCounted;

    public static Expression Apply(Expression row, ParameterExpression item)
    {
        var reads = new SingleReads(item);
        reads.Visit(row);
        reads._isCounted = true;
        var rewritten = reads.Visit(row);
        if (reads._kept.Count == 0) return row;
        return Expression.Block(
            reads._kept.Values.SelectMany(kept => new[] { kept.Value, kept.IsRead }),
            [.. reads._kept.Values.Select(kept => Expression.Assign(kept.IsRead, Expression.Constant(false))), rewritten]);
    }

    protected override Expression VisitMember(MemberExpression node)
    {
        if (node.Expression != item || node.Member is not PropertyInfo { GetMethod: { } getter }) return base.VisitMember(node);
        var key = (node.Member.DeclaringType, node.Member.Name);
        if (!_isCounted) _counts[key] = _counts.GetValueOrDefault(key) + 1;
        if (!_isCounted || _counts[key] == 1 || IsAutoProperty(getter)) return node;

        if (!_kept.TryGetValue(key, out var kept)) _kept[key] = kept = (Expression.Variable(node.Type), Expression.Variable(typeof(bool)));
        var read = Expression.Block(Expression.Assign(kept.Value, node), Expression.Assign(kept.IsRead, Expression.Constant(true)), kept.Value);
        return Expression.Condition(kept.IsRead, kept.Value, read);
    }

    private static bool IsAutoProperty(MethodInfo getter) => (!getter.IsVirtual || getter.IsFinal) && getter.IsDefined(typeof(CompilerGeneratedAttribute));
}
