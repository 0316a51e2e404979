using System.Globalization;
using System.Text;

namespace SimRecorder.Tables;

/// <summary>Characters that take their room before and after a cell's text, and are not shown.</summary>
internal sealed record DecimalPadding(IReadOnlyList<TextRun> Before, IReadOnlyList<TextRun> After);

/// <summary>
/// Lines up the numbers of a column by padding each to the same characters on either side of its point. That holds in
/// any font whose digits are equally wide, so no format has to measure.
/// </summary>
internal sealed class DecimalColumn
{
    private const string Openers = "<>≤≥≈~([ $€£¥-+−";

    private const int Leeway = 6;

    private readonly string _thousands;
    private readonly bool _isProse;

    // The most that any cell has of each character.
    private readonly Dictionary<Glyph, int> _before = [];
    private readonly Dictionary<Glyph, int> _after = [];

    public DecimalColumn(IEnumerable<LayoutCell> cells, NumberFormatInfo marks)
    {
        _thousands = marks.NumberGroupSeparator;
        var longest = 0;
        foreach (var cell in cells)
        {
            if (Split(cell) is not var (before, after))
                continue;
            Widen(_before, before);
            Widen(_after, after);
            longest = Math.Max(longest, after.Count);
        }

        // Prose that starts with digits has so many different letters that its padding would swell the column.
        _isProse = _after.Values.Sum() > (2 * longest) + Leeway;
    }

    /// <summary>Null for a cell that does not start with a number.</summary>
    public DecimalPadding? PaddingOf(LayoutCell cell) =>
        !_isProse && Split(cell) is var (before, after) ? new(Lacking(_before, before), Lacking(_after, after)) : null;

    private static void Widen(Dictionary<Glyph, int> most, List<Glyph> own)
    {
        foreach (var (glyph, count) in own.CountBy(glyph => glyph))
            most[glyph] = Math.Max(count, most.GetValueOrDefault(glyph));
    }

    private static List<TextRun> Lacking(Dictionary<Glyph, int> most, List<Glyph> own)
    {
        var lacking = most.Select(each => (Glyph: each.Key, Count: each.Value - own.Count(each.Key.Equals)));
        return [.. lacking.Where(each => each.Count > 0).Select(each => each.Glyph.Repeated(each.Count))];
    }

    private static IEnumerable<Glyph> GlyphsOf(TextRun run) =>
        run
            .Text.EnumerateRunes()
            .Select(
                (letter, i) =>
                    new Glyph(
                        Rune.IsDigit(letter) || (run.Script != TextScript.Normal && Rune.IsLetter(letter))
                            ? "0"
                            : letter.ToString(),
                        run.Script,
                        IsMinus: i == 0 && run.IsNegative
                    )
            );

    // A number without a point has it after its last digit.
    private (List<Glyph> Before, List<Glyph> After)? Split(LayoutCell cell)
    {
        if (cell.Lines is not [var line])
            return null;
        List<Glyph> glyphs = [.. line.SelectMany(GlyphsOf)];
        bool IsDigit(int place) => place < glyphs.Count && glyphs[place] is { Text: "0", Script: TextScript.Normal };

        var point = glyphs.FindIndex(glyph => !Openers.Contains(glyph.Text, StringComparison.Ordinal));
        if (point < 0 || !IsDigit(point))
            return null;
        while (IsDigit(point) || (IsDigit(point + 1) && glyphs[point].Text == _thousands))
            point++;
        return (glyphs[..point], glyphs[point..]);
    }

    /// <summary>A character by its width. Every digit is a 0, and so is the letter of a footnote mark.</summary>
    private readonly record struct Glyph(string Text, TextScript Script, bool IsMinus)
    {
        public TextRun Repeated(int count) =>
            TextRun.Unstyled(string.Concat(Enumerable.Repeat(Text, count))) with
            {
                Script = Script,
                Number = IsMinus ? new SpelledNumber(Text, Value: null, Format: "") : null,
            };
    }
}
