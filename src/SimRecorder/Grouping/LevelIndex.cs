namespace SimRecorder;

/// <summary>
/// Gives the distinct values of one column, its levels, the codes 0, 1, 2, ... as they first appear. Null is a level
/// like any other, and NaN equals NaN.
/// </summary>
internal abstract class LevelIndex(SchemaColumn column)
{
    public SchemaColumn Column { get; } = column;

    public abstract int Count { get; }

    /// <summary>The code of null, or -1 if there has been none.</summary>
    public int NullCode { get; protected set; } = -1;

    public static LevelIndex For(SchemaColumn column) =>
        column.Type == typeof(string) ? new TextLevels(column) : column.Accept(new Factory());

    /// <summary>The code of each cell from <paramref name="start"/> on, for as many as the scratch is long.</summary>
    /// <returns>The scratch, or the cells themselves if they are their own codes.</returns>
    public abstract ReadOnlySpan<int> Encode(ColumnBuffer cells, int start, Span<int> scratch);

    /// <summary>The level in its declared type.</summary>
    public abstract object? ValueOf(int code);

    /// <summary>Forgets a level. Its code goes to the next new one.</summary>
    public abstract void Remove(int code);

    public abstract void Clear();

    /// <summary>
    /// The codes as people expect them: enums in declared order, text in natural order, and null last.
    /// </summary>
    public int[] InOrder()
    {
        var values = Enumerable.Range(0, Count).Select(ValueOf).ToArray();
        var present = Enumerable
            .Range(0, Count)
            .Where(code => code != NullCode)
            .OrderBy(DeclaredRanks(values))
            .ThenBy(code => values[code] is string text ? new NaturalOrder(text) : values[code]);
        return NullCode < 0 ? [.. present] : [.. present, NullCode];
    }

    /// <summary>Each level by its code, with real numbers in no more digits than tell them apart.</summary>
    public object?[] ShortValues() => KeyNumbers.Shortened([.. Enumerable.Range(0, Count).Select(ValueOf)]);

    private Func<int, int> DeclaredRanks(object?[] values)
    {
        if (Column.Levels is not { } declared)
            return _ => 0;
        var ranks = declared.Index().ToDictionary(level => level.Item, level => level.Index);
        return code => ranks.GetValueOrDefault(values[code]!.ToString()!, int.MaxValue);
    }

    private sealed class Factory : IColumnVisitor<LevelIndex>
    {
        public LevelIndex Visit<T>(SchemaColumn column)
            where T : notnull => new ValueLevels<T>(column);
    }
}

/// <summary>The part of a <see cref="LevelIndex"/> that is the same for values and for text.</summary>
internal abstract class LevelIndex<T>(SchemaColumn column) : LevelIndex(column)
    where T : notnull
{
    public sealed override int Count => Levels.Count;

    protected Numbering<T> Levels { get; } = new();

    public sealed override object? ValueOf(int code)
    {
        if (code == NullCode)
            return null;
        return Column.Type.IsEnum ? Enum.ToObject(Column.Type, Levels.Values[code]) : Levels.Values[code];
    }

    public override void Remove(int code)
    {
        if (code != NullCode)
        {
            Levels.Remove(code);
            return;
        }

        Levels.Release(code);
        NullCode = -1;
    }

    public override void Clear()
    {
        Levels.Clear();
        NullCode = -1;
    }

    protected int CodeOfNull()
    {
        if (NullCode < 0)
            NullCode = Levels.Reserve();
        return NullCode;
    }
}
