namespace SimRecorder.Tables;

/// <summary>The order and the headings of a column's levels. Ask for them only once all rows have been read.</summary>
internal sealed class ShownLevels(LevelIndex index, LevelSpec? settings = null)
{
    private readonly LevelSpec _spec = settings ?? LevelSpec.Default;

    public LevelIndex Index => index;

    public SchemaColumn Column => index.Column;

    public int Count => index.Count;

    public int NullCode => index.NullCode;

    public bool HasOwnOrder => _spec.Order.Length > 0;

    public bool ShowsUnused => _spec.ShowsUnused;

    /// <summary>The codes: first those that the user has listed, and then the rest as people expect them.</summary>
    public int[] InOrder => field ??= [.. Listed().Union(index.InOrder())];

    /// <summary>The same without that of null.</summary>
    public int[] PresentInOrder => field ??= Array.FindAll(InOrder, code => code != NullCode);

    /// <summary>For each code, its place in the order.</summary>
    public int[] Ranks => field ??= [.. InOrder.Index().OrderBy(level => level.Item).Select(level => level.Index)];

    private object?[] ShortValues => field ??= index.ShortValues();

    private Dictionary<int, Content> OwnLabels =>
        field ??= _spec
            .Labels.Reverse()
            .DistinctBy(own => Find(own.Level))
            .ToDictionary(own => Find(own.Level), own => own.Label);

    public object? ValueOf(int code) => index.ValueOf(code);

    /// <summary>The code of a level in the column's type, or -1. A real number may be given as it is shown.</summary>
    public int Find(object? level)
    {
        var exact = Enumerable.Range(0, Count).FirstOrDefault(code => Equals(ValueOf(code), level), -1);
        if (exact >= 0 || !NumberText.IsFloat(level))
            return exact;
        return Array.IndexOf(ShortValues, NumberText.ToDouble(level));
    }

    /// <summary>The user's heading for a level, or else its <see cref="Name"/>.</summary>
    public Content Label(int code) => OwnLabel(code) ?? Name(code);

    public Content? OwnLabel(int code) => code >= 0 ? OwnLabels.GetValueOrDefault(code) : null;

    /// <summary>
    /// A level, which must not look like another. So a real number has the digits that tell it apart, and text is
    /// quoted if it is blank or reads like the label of the nulls beside it.
    /// </summary>
    public Content Name(int code)
    {
        var value = ValueOf(code);
        if (NumberText.IsFloat(value))
            return new ExactNumber(ShortValues[code]!) { Key = value };
        if (value is string or Enum && NeedsQuotes($"{value}"))
            return $"\"{value}\"";
        return Content.Of(value);
    }

    /// <summary>The declared levels that no row has had, if they are to be shown.</summary>
    public object?[] Unused()
    {
        if (!ShowsUnused)
            return [];
        CheckOrder();
        var seen = new ShownLevels(index);
        return [.. _spec.Declared(Column).Where(level => seen.Find(level) < 0)];
    }

    public void AddUnused()
    {
        var rows = Unused().Select(level => new[] { level });
        foreach (var batch in BatchBuilder.FromRows(new Schema(Column), rows))
            index.Encode(batch.Buffer.Columns[0], batch.Start, new int[batch.RowCount]);
    }

    /// <summary>The error for a level that a user has named, and that no row has.</summary>
    public InvalidOperationException Unknown(object? level)
    {
        string[] known = [.. index.InOrder().Where(code => code != NullCode).Select(code => $"{Name(code)}")];
        var hint = NameHints.Unknown("level", $"{Content.Of(level)}", known);
        return new(TerminalText.Escape($"In '{Column.Name}': ") + hint);
    }

    private IEnumerable<int> Listed()
    {
        CheckOrder();
        var levels = _spec.Leader is { } leader ? _spec.Order.Prepend(leader) : _spec.Order;
        return levels.Select(Find).Where(code => code >= 0);
    }

    // A filter may have left a level without rows. But beside one that is not listed, it is more likely misspelled.
    private void CheckOrder()
    {
        if (!HasOwnOrder)
            return;
        var seen = new ShownLevels(index);
        var codes = Array.ConvertAll(_spec.Order, seen.Find);
        var absent = _spec.Order.Where((level, i) => codes[i] < 0 && level is not null && !IsInSchema(level));
        var hasUnlisted = Enumerable.Range(0, Count).Except(codes).Any(code => code != NullCode);
        if (hasUnlisted && absent.FirstOrDefault() is { } misspelled)
            throw seen.Unknown(misspelled);
    }

    private bool IsInSchema(object level) => level is bool || Column.Levels?.Contains($"{level}") == true;

    private bool NeedsQuotes(string text)
    {
        var looksLikeNulls = NullCode >= 0 && text.Equals("missing", StringComparison.OrdinalIgnoreCase);
        return looksLikeNulls || string.IsNullOrWhiteSpace(text);
    }
}
