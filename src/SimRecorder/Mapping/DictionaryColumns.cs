using System.Linq.Expressions;

namespace SimRecorder;

/// <summary>How a dictionary is spread over a column for each of some keys.</summary>
/// <param name="Names">What each key adds to its column's name.</param>
/// <param name="Checked">Given the dictionary and its column's name, gives it back unless it has another key.</param>
/// <param name="Has">Given it and the position of a key, says whether it has that.</param>
/// <param name="Get">Given the same, gives the value.</param>
internal sealed record DictionaryColumns(
    string[] Names,
    LambdaExpression Checked,
    LambdaExpression Has,
    LambdaExpression Get
)
{
    /// <summary>Given a value for each key, or null for none, makes a dictionary of those that are there.</summary>
    public Func<object?[], object> Create { get; private init; } = null!;

    /// <summary>From the member's name.</summary>
    public Func<string, ItemReads> Reads { get; private init; } = null!;

    public static DictionaryColumns Of<TKey, TValue>(TKey[] keys, string[] names)
        where TKey : notnull
    {
        var lookUp = new LookUp<TKey, TValue>(keys);
        Expression<Func<object, string, object>> check = (items, column) => lookUp.Checked(items, column);
        Expression<Func<object, int, bool>> has = (items, index) => lookUp.Has(items, index);
        Expression<Func<object, int, TValue>> get = (items, index) => lookUp.Get(items, index);
        return new(names, check, has, get) { Create = lookUp.Create, Reads = lookUp.Reads };
    }

    /// <summary>A key as a column's name spells it, the same in every culture.</summary>
    public static string NameOf(object key) =>
        ScalarType.Of(key.GetType()) is null
            ? FormattableString.Invariant($"{key}")
            : GivenValue.Of(key, nameof(key)).Text;

    // It asks the dictionary, which may have a comparer of its own.
    private sealed class LookUp<TKey, TValue>(TKey[] keys)
        where TKey : notnull
    {
        public object Checked(object items, string column)
        {
            var found = 0;
            for (var index = 0; index < keys.Length; index++)
                found += Has(items, index) ? 1 : 0;
            var count = items is IReadOnlyDictionary<TKey, TValue> readOnly
                ? readOnly.Count
                : ((IDictionary<TKey, TValue>)items).Count;
            return found >= count ? items : throw Unknown((IEnumerable<KeyValuePair<TKey, TValue>>)items, column);
        }

        public ItemReads Reads(string column)
        {
            return new(Count, Has, (Func<object, int, TValue>)Get);

            int Count(object items)
            {
                Checked(items, column);
                return keys.Length;
            }
        }

        public bool Has(object items, int index) =>
            items is IReadOnlyDictionary<TKey, TValue> readOnly
                ? readOnly.ContainsKey(keys[index])
                : ((IDictionary<TKey, TValue>)items).ContainsKey(keys[index]);

        public TValue Get(object items, int index) =>
            items is IReadOnlyDictionary<TKey, TValue> readOnly
                ? readOnly[keys[index]]
                : ((IDictionary<TKey, TValue>)items)[keys[index]];

        public Dictionary<TKey, TValue> Create(object?[] values) =>
            keys.Zip(values)
                .Where(item => item.Second is not null)
                .ToDictionary(item => item.First, item => (TValue)item.Second!);

        private InvalidOperationException Unknown(IEnumerable<KeyValuePair<TKey, TValue>> items, string column)
        {
            var others = NameHints.List([.. items.Select(item => item.Key).Except(keys).Select(key => NameOf(key))]);
            var problem =
                $"'{column}' has the key {others}, for which WithDictionaryColumns made no column. "
                + "The row was not recorded. Pass that key too, or use WithJsonColumn.";
            return new(TerminalText.Escape(problem));
        }
    }
}
