using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>How a list is spread over a fixed number of columns.</summary>
internal sealed record ListColumns(int Length, MethodInfo CountGetter, MethodInfo ItemGetter)
{
    private static readonly MethodInfo RefuseLongerMethod = ((Func<int, int, string, int>)RefuseLonger).Method;

    /// <summary>What each item adds to its column's name, or null for its index.</summary>
    public string[]? Names { get; init; }

    /// <summary>Given items, and whether an array is wanted, makes that or a list of them.</summary>
    public Func<object?[], bool, object> Create { get; private init; } = null!;

    /// <summary>From the member's name.</summary>
    public Func<string, ItemReads> Reads { get; private init; } = null!;

    // The getters come from lambdas so that trimming and Native AOT keep them.
    public static ListColumns Of<TElement>(int length)
    {
        Expression<Func<IReadOnlyList<TElement>, int>> count = list => list.Count;
        Expression<Func<IReadOnlyList<TElement>, TElement>> item = list => list[0];
        var countGetter = ((PropertyInfo)((MemberExpression)count.Body).Member).GetMethod!;
        var itemGetter = ((MethodCallExpression)item.Body).Method;
        return new(length, countGetter, itemGetter)
        {
            Create = CreateOf<TElement>,
            Reads = member => ReadsOf<TElement>(length, member),
        };
    }

    /// <summary>The list's length, which must fit the columns.</summary>
    public Expression CheckedCount(Expression list, string member)
    {
        Expression count = list.Type.IsArray
            ? Expression.ArrayLength(list)
            : Expression.Call(As(list, CountGetter), CountGetter);
        return Expression.Call(RefuseLongerMethod, count, Expression.Constant(Length), Expression.Constant(member));
    }

    public Expression ItemAt(Expression list, int index) =>
        list.Type.IsArray
            ? Expression.ArrayIndex(list, Expression.Constant(index))
            : Expression.Call(As(list, ItemGetter), ItemGetter, Expression.Constant(index));

    private static object CreateOf<TElement>(object?[] items, bool isArray) =>
        isArray ? items.Cast<TElement>().ToArray() : items.Cast<TElement>().ToList();

    private static ItemReads ReadsOf<TElement>(int length, string member)
    {
        return new(list => RefuseLonger(CountOf(list), length, member), Has: null, (Func<object, int, TElement>)ItemOf);

        static int CountOf(object list) =>
            list is TElement[] array ? array.Length : ((IReadOnlyList<TElement>)list).Count;

        static TElement ItemOf(object list, int index) =>
            list is TElement[] array ? array[index] : ((IReadOnlyList<TElement>)list)[index];
    }

    private static UnaryExpression As(Expression list, MethodInfo getter) =>
        Expression.Convert(list, getter.DeclaringType!);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RefuseLonger(int count, int length, string member) =>
        count <= length ? count : throw TooLong(count, length, member);

    private static InvalidOperationException TooLong(int count, int length, string member) =>
        new(
            $"{member} has {count} items, but WithArrayColumns made {length} columns for it. "
                + "The row was not recorded. Ask for more columns, or use WithJsonColumn."
        );
}
