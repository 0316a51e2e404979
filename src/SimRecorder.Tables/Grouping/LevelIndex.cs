namespace SimRecorder.Tables;

/// <summary>Numbers the distinct values of a column in order of first appearance. Null is a value like any other.</summary>
internal abstract class LevelIndex(SchemaColumn column)
{
    private readonly Dictionary<string, int> _declared = column.Levels?.Index().ToDictionary(level => level.Item, level => level.Index) ?? [];

    public SchemaColumn Column { get; } = column;

    public abstract int Count { get; }

    /// <summary>The code of null, or -1 if there has been none.</summary>
    public int NullCode { get; protected set; } = -1;

    public static LevelIndex For(SchemaColumn column) => Type.GetTypeCode(column.StorageType) switch
    {
        TypeCode.String => new Typed<string>(column),
        TypeCode.Boolean => new Typed<bool>(column),
        TypeCode.Char => new Typed<char>(column),
        TypeCode.SByte => new Typed<sbyte>(column),
        TypeCode.Byte => new Typed<byte>(column),
        TypeCode.Int16 => new Typed<short>(column),
        TypeCode.UInt16 => new Typed<ushort>(column),
        TypeCode.Int32 => new Typed<int>(column),
        TypeCode.UInt32 => new Typed<uint>(column),
        TypeCode.Int64 => new Typed<long>(column),
        TypeCode.UInt64 => new Typed<ulong>(column),
        TypeCode.Single => new Typed<float>(column),
        TypeCode.Double => new Typed<double>(column),
        TypeCode.Decimal => new Typed<decimal>(column),
        TypeCode.DateTime => new Typed<DateTime>(column),
        _ when column.Type == typeof(Guid) => new Typed<Guid>(column),
        _ when column.Type == typeof(DateTimeOffset) => new Typed<DateTimeOffset>(column),
        _ when column.Type == typeof(DateOnly) => new Typed<DateOnly>(column),
        _ when column.Type == typeof(TimeOnly) => new Typed<TimeOnly>(column),
        _ => new Typed<TimeSpan>(column),
    };

    public abstract void Encode(RowBatch batch, int column, Span<int> codes);

    public abstract object? ValueOf(int code);

    /// <summary>A level as a heading. A real number is not rounded, or two levels could look the same.</summary>
    public Content Label(int code) => ValueOf(code) is var value && value is double or float ? new ExactNumber(value) : Content.Of(value);

    /// <summary>Enums in declared order, text in natural order, anything else in its own, and null last.</summary>
    public int[] InOrder()
    {
        var values = Enumerable.Range(0, Count).Select(ValueOf).ToArray();
        var byValue = Comparer<object?>.Create((left, right) => left is string text ? NaturalOrder.Compare(text, (string)right!) : Comparer<object?>.Default.Compare(left, right));
        var present = Enumerable.Range(0, Count).Where(code => code != NullCode)
            .OrderBy(code => _declared.Count == 0 ? 0 : _declared.GetValueOrDefault(values[code]!.ToString()!, int.MaxValue)).ThenBy(code => values[code], byValue);
        return NullCode < 0 ? [.. present] : [.. present, NullCode];
    }

    private sealed class Typed<T>(SchemaColumn column) : LevelIndex(column) where T : notnull
    {
        private readonly Dictionary<T, int> _codes = [];
        private readonly List<T> _values = [];

        public override int Count => _values.Count;

        public override void Encode(RowBatch batch, int column, Span<int> codes)
        {
            var values = batch.Values<T>(column);
            var nulls = batch.Nulls(column);
            for (var i = 0; i < values.Length; i++)
            {
                if (typeof(T).IsValueType ? !nulls.IsEmpty && nulls[i] : values[i] is null) codes[i] = NullCode < 0 ? NullCode = Add(default!) : NullCode;
                else if (!_codes.TryGetValue(values[i], out codes[i])) codes[i] = _codes[values[i]] = Add(values[i]);
            }
        }

        public override object? ValueOf(int code) => code == NullCode ? null : Column.Type.IsEnum ? Enum.ToObject(Column.Type, _values[code]) : _values[code];

        private int Add(T value)
        {
            _values.Add(value);
            return _values.Count - 1;
        }
    }
}
