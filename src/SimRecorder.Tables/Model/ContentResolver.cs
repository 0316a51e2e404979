using System.Globalization;
using System.Text;

namespace SimRecorder.Tables;

/// <summary>Flattens content into lines of runs.</summary>
/// <param name="options">The rounding and culture.</param>
/// <param name="labelOf">Given a note and its own label, if any, gives its mark. Null leaves notes out.</param>
internal sealed class ContentResolver(TableOptions options, Func<Content, string?, string>? labelOf)
{
    private static readonly TableColor ChartGrey = "#909090";

    private List<IReadOnlyList<TextRun>> _lines = [];
    private List<TextRun> _line = [];

    /// <summary>Whether an automatic mark has come right after a number.</summary>
    public bool HasMarkedNumber { get; private set; }

    public List<IReadOnlyList<TextRun>> Resolve(Content content, CellStyle style)
    {
        _line = new(capacity: 1);
        _lines = [_line];
        var color = style.Color == TableColor.None && style.Fill != TableColor.None ? style.Fill.Contrast : style.Color;
        Add(content, new TextRun("", style.Bold, style.Italic, style.Underline, color, TextScript.Normal));
        return _lines;
    }

    // Characters that XML forbids, or that a terminal or a compiler would obey, are spelled out.
    private static string Visible(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            return text;
        var visible = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
            {
                visible.Append(text, i, 2);
                i++;
            }
            else if (IsUnprintable(text[i]))
            {
                visible.Append(CultureInfo.InvariantCulture, $"\\u{(int)text[i]:x4}");
            }
            else
            {
                visible.Append(text[i]);
            }
        }

        return visible.ToString();
    }

    private static bool IsUnprintable(char letter) =>
        letter != '\t' && (char.IsControl(letter) || char.IsSurrogate(letter) || letter >= '\uFFFE');

    // As 12, <0.001 and 3 (50%) do.
    private static bool EndsInNumber(List<TextRun> line)
    {
        var letters = line.Where(run => run.Script == TextScript.Normal).SelectMany(run => run.Text);
        return char.IsAsciiDigit(letters.LastOrDefault(char.IsLetterOrDigit));
    }

    private static TextRun Restyled(TextRun style, StyledValue change) =>
        style with
        {
            Bold = change.Bold ?? style.Bold,
            Italic = change.Italic ?? style.Italic,
            Underline = change.Underline ?? style.Underline,
            Color = change.Color ?? style.Color,
        };

    private void Add(Content content, TextRun style)
    {
        switch (content)
        {
            case FormattedNumber number:
                AddNumber(number.Spelled, style);
                break;
            case ExactNumber number:
                AddNumber(SpellExactly(number), style);
                break;
            case PlainValue { Raw: { } value } when NumberText.IsNumber(value):
                AddNumber(NumberText.Rounded(value, options), style);
                break;
            case PlainValue plain:
                AddText(Spell(plain.Raw), style);
                break;
            case NumberDivider:
                AddText(options.Culture.NumberFormat.NumberDecimalSeparator == "," ? "; " : ", ", style);
                break;
            case ChartValue chart:
                AddChart(chart.Chart, style);
                break;
            case Scripted scripted:
                Add(scripted.Inner, style with { Script = scripted.Script });
                break;
            case AnnotatedValue annotated:
                AddAnnotated(annotated, style);
                break;
            case StyledValue styled:
                Add(styled.Inner, Restyled(style, styled));
                break;
            case Sequence sequence:
                AddSequence(sequence, style);
                break;
        }
    }

    private void AddSequence(Sequence sequence, TextRun style)
    {
        for (var i = 0; i < sequence.Parts.Length; i++)
        {
            if (i > 0 && sequence.OnLines)
                StartLine();
            Add(sequence.Parts[i], style);
        }
    }

    private void AddChart(Chart chart, TextRun style)
    {
        var color = style.Color == TableColor.None ? ChartGrey : style.Color;
        AddText(chart.InBlocks(), style with { Color = color });
    }

    private void AddAnnotated(AnnotatedValue annotated, TextRun style)
    {
        Add(annotated.Inner, style);
        HasMarkedNumber |= annotated.Label is null && EndsInNumber(_line);
        var label = labelOf?.Invoke(annotated.Note, annotated.Label);
        if (string.IsNullOrEmpty(label))
            return;

        // Notes 1 and 2 must not read as 12, nor a square with note 1 as the 21st power.
        var comma = _line is [.., { Script: TextScript.Superscript }] ? "," : "";
        var mark = new TextRun("", Bold: false, Italic: false, Underline: false, style.Color, TextScript.Superscript);
        AddText(comma + label, mark);
    }

    private void AddNumber(SpelledNumber number, TextRun style) =>
        _line.Add(style with { Text = Visible(number.Text), Number = number });

    private void AddText(string text, TextRun style)
    {
        var lines = text.Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n', '\r', '\u2028', '\u2029');
        for (var i = 0; i < lines.Length; i++)
        {
            if (i > 0)
                StartLine();
            if (lines[i].Length > 0)
                _line.Add(style with { Text = Visible(lines[i]) });
        }
    }

    private void StartLine()
    {
        _line = [];
        _lines.Add(_line);
    }

    private SpelledNumber SpellExactly(ExactNumber number)
    {
        if (number.Decimals is not { } decimals)
            return NumberText.Rounded(number.Raw, options with { Rounding = RoundingMode.None, TrailingZeros = false });
        if (number.Exponent != 0)
            return NumberText.Scaled(number.Raw, decimals, number.Exponent, options);

        var spelled = NumberText.Fixed(number.Raw, decimals, options, number.TrailingZeros);
        if (number.Whole is not { } whole)
            return spelled;
        return ShareText.Bound(NumberText.ToDouble(number.Raw), whole, decimals, options) ?? spelled;
    }

    private string Spell(object? value) =>
        value switch
        {
            null => "missing",
            string text => text,
            bool flag => flag ? "true" : "false",
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            DateTime { TimeOfDay.Ticks: 0 } day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
            DateTimeOffset time => time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture),
            TimeOnly time => time.ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, options.Culture) ?? "",
        };
}
