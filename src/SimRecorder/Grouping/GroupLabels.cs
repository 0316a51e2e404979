using System.Globalization;

namespace SimRecorder;

/// <summary>Names and orders the groups of an index, once it has them all.</summary>
internal sealed class GroupLabels(GroupIndex index)
{
    private const int LongestValue = 40;

    private readonly object?[][] _values = Array.ConvertAll(index.Levels, levels => levels.ShortValues());
    private readonly int[][] _ranks = Array.ConvertAll(index.Levels, levels => Ranks(levels.InOrder()));

    /// <summary>Compares groups by the order of their keys.</summary>
    public IComparer<int> Order =>
        Comparer<int>.Create((left, right) => RanksOf(left).AsSpan().SequenceCompareTo(RanksOf(right)));

    /// <summary>For a legend. Null if there are no keys.</summary>
    public string? Of(int group) => _values.Length == 0 ? null : string.Join(", ", index.KeyOf(group).Select(Part));

    /// <summary>For an axis that names the column.</summary>
    public string ValueOf(int group) => string.Join(", ", index.KeyOf(group).Select(Shown));

    /// <summary>For each code, its place in the order.</summary>
    public static int[] Ranks(int[] inOrder)
    {
        var ranks = new int[inOrder.Length];
        foreach (var (rank, code) in inOrder.Index())
            ranks[code] = rank;
        return ranks;
    }

    /// <summary>Cuts a long text in the middle, as names often differ only at their end.</summary>
    public static string Shortened(string text, int longest)
    {
        var letters = new StringInfo(text);
        var count = letters.LengthInTextElements;
        var kept = (longest - 1) / 2;
        return count <= longest
            ? text
            : $"{letters.SubstringByTextElements(0, kept)}…{letters.SubstringByTextElements(count - kept)}";
    }

    private static string Spell(object? value) =>
        value switch
        {
            null => "missing",
            "" => "\"\"",
            bool flag => flag ? "true" : "false",
            DateOnly or DateTime or DateTimeOffset or TimeOnly => WithoutZeroFraction((IFormattable)value),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private static string WithoutZeroFraction(IFormattable time) =>
        time.ToString("O", null).Replace(".0000000", "", StringComparison.Ordinal);

    private int[] RanksOf(int group) => [.. index.KeyOf(group).Select((code, column) => _ranks[column][code])];

    private string Shown(int code, int column) =>
        Shortened(TerminalText.Escape(Spell(_values[column][code])), LongestValue);

    // Text and enums speak for themselves, unlike 0.1 or true.
    private string Part(int code, int column)
    {
        var shown = Shown(code, column);
        var speaks = _values[column][code] is (string and not "") or Enum;
        return speaks ? shown : $"{index.Levels[column].Column.Title} = {shown}";
    }
}
