using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Makes a getter run once per row even when a column and a user's lambda both read it: it may draw a random
/// number. The first read that is reached keeps the value for the others.
/// </summary>
internal sealed class SingleReads : ExpressionVisitor
{
    // The chain of members that each variable holds, starting with the object's own.
    private readonly Dictionary<ParameterExpression, Chain> _chains = [];
    private readonly Dictionary<Chain, int> _counts = [];
    private readonly Dictionary<Chain, (ParameterExpression Value, ParameterExpression IsRead)> _kept = [];
    private bool _isCounted;

    public static Expression Apply(Expression row, ParameterExpression item)
    {
        var reads = new SingleReads();
        reads._chains[item] = new Chain(null, null, "");

        // The first pass counts the reads, and the second rewrites those that are repeated.
        reads.Visit(row);
        reads._isCounted = true;
        var rewritten = reads.Visit(row);
        if (reads._kept.Count == 0)
            return row;

        var variables = new List<ParameterExpression>();
        var statements = new List<Expression>();
        foreach (var (value, isRead) in reads._kept.Values)
        {
            variables.Add(value);
            variables.Add(isRead);
            statements.Add(Expression.Assign(isRead, Expression.Constant(false)));
        }

        statements.Add(rewritten);
        return Expression.Block(variables, statements);
    }

    protected override Expression VisitBinary(BinaryExpression node)
    {
        var assigned = node.NodeType == ExpressionType.Assign ? node.Left : null;
        if (assigned is ParameterExpression variable && ChainOf(node.Right) is { } chain)
            _chains[variable] = chain;

        return base.VisitBinary(node);
    }

    protected override Expression VisitMember(MemberExpression node)
    {
        var visited = base.VisitMember(node);
        if (node.Member is not PropertyInfo { GetMethod: { } getter } || ChainOf(node) is not { } chain)
            return visited;
        if (!_isCounted)
        {
            _counts[chain] = _counts.GetValueOrDefault(chain) + 1;
            return visited;
        }

        if (_counts[chain] == 1 || OnlyReadsAField(getter))
            return visited;
        if (!_kept.TryGetValue(chain, out var kept))
        {
            kept = (Expression.Variable(node.Type), Expression.Variable(typeof(bool)));
            _kept[chain] = kept;
        }

        var read = Expression.Block(
            Expression.Assign(kept.Value, visited),
            Expression.Assign(kept.IsRead, Expression.Constant(true)),
            kept.Value
        );
        return Expression.Condition(kept.IsRead, kept.Value, read);
    }

    public static bool OnlyReadsAField(MethodInfo getter) =>
        Nullable.GetUnderlyingType(getter.DeclaringType!) is not null
        || ((!getter.IsVirtual || getter.IsFinal) && getter.IsDefined(typeof(CompilerGeneratedAttribute)));

    private Chain? ChainOf(Expression? read) =>
        read switch
        {
            ParameterExpression variable => _chains.GetValueOrDefault(variable),
            MemberExpression member => ChainOf(member.Expression)?.Then(member.Member),
            UnaryExpression cast when IsCastOfReference(cast) => ChainOf(cast.Operand),
            _ => null,
        };

    private static bool IsCastOfReference(UnaryExpression cast) =>
        cast is { NodeType: ExpressionType.Convert or ExpressionType.TypeAs, Method: null }
        && !cast.Operand.Type.IsValueType;

    private sealed record Chain(Chain? Owner, Type? DeclaringType, string Member)
    {
        public Chain Then(MemberInfo member) => new(this, member.DeclaringType, member.Name);
    }
}
