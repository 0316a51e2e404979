using System.Text;

namespace SimRecorder.Tables;

/// <summary>Text that LaTeX prints as it is.</summary>
internal static class LatexText
{
    // A space at which a line wraps only if it must. No run has a control character of its own.
    private const char ReluctantSpace = '\u0001';

    public static string Line(IEnumerable<TextRun> line) => string.Concat(line.Select(Run));

    /// <summary>A line for a paragraph, which can wrap in a long word and between underlined ones too.</summary>
    public static string Wrapping(IReadOnlyList<TextRun> line)
    {
        var marked = LineBreaks.Bound(LineBreaks.WithCuts(line, Typeface.LatinModern), ReluctantSpace);
        return string.Concat(marked.Select(run => run.Underline ? UnderlinedWords(run) : Unbroken(run)));
    }

    // The minus of an exponent is no hyphen to wrap at.
    private static string Unbroken(TextRun run) =>
        run.Number is not null && run.Text.Contains("e-", StringComparison.Ordinal)
            ? $@"\mbox{{{Run(run)}}}"
            : Run(run);

    private static string UnderlinedWords(TextRun run)
    {
        string Word(string word) =>
            string.Join(@"\allowbreak{}", word.Split(LineBreaks.Cut).Select(part => Run(run with { Text = part })));
        return string.Join(' ', run.Text.Split(' ', ReluctantSpace).Select(Word));
    }

    private static string Run(TextRun run)
    {
        var text = run.IsNegative ? "$-$" + Escape(run.Text[1..]) : Escape(run.Text);
        if (run.Italic)
            text = $@"\textit{{{text}}}";
        if (run.Bold)
            text = $@"\textbf{{{text}}}";
        if (run.Underline)
            text = $@"\underline{{{text}}}";
        if (run.Color.Hex is { } color)
            text = $@"\textcolor[HTML]{{{color}}}{{{text}}}";
        return run.Script switch
        {
            TextScript.Superscript => $@"\textsuperscript{{{text}}}",
            TextScript.Subscript => $@"\textsubscript{{{text}}}",
            _ => text,
        };
    }

    private static string Escape(string text)
    {
        Rune[] letters = [.. text.Normalize().EnumerateRunes()];
        var escaped = new StringBuilder();
        for (var i = 0; i < letters.Length; i++)
        {
            if (
                i + 1 < letters.Length
                && !letters[i + 1].IsAscii
                && LatexSymbols.Accented(letters[i], letters[i + 1]) is { } accented
            )
            {
                escaped.Append(accented);
                i++;
                continue;
            }

            var isRepeat = i > 0 && letters[i - 1] == letters[i];
            escaped.Append(
                letters[i].IsBmp
                    ? Escape((char)letters[i].Value, isFirst: i == 0, isRepeat)
                    : LatexSymbols.Of(letters[i])
            );
        }

        return escaped.ToString();
    }

    private static string Escape(char letter, bool isFirst, bool isRepeat) =>
        letter switch
        {
            '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{letter}",
            '\\' => @"\textbackslash{}",
            '~' => @"\textasciitilde{}",
            '^' => @"\textasciicircum{}",
            '|' => @"\textbar{}",
            '"' => @"\textquotedbl{}",
            '\'' => @"\textquotesingle{}",
            '`' => @"\textasciigrave{}",
            '<' => @"\mbox{\textless}",
            '>' => @"\mbox{\textgreater}",

            // After a row's end, these would be read as its options.
            '[' or ']' => $"{{{letter}}}",
            '*' or '(' when isFirst => $"{{{letter}}}",

            // Two in a row would become a dash or a quotation mark.
            '-' or ',' when isRepeat => $@"\mbox{{{letter}}}",
            ' ' when isFirst || isRepeat => @"\ ",
            '\t' => @"\quad{}",
            '\u2009' or '\u202F' => @"\,",
            ReluctantSpace => @"\penalty500\ ",
            LineBreaks.Cut => @"\allowbreak{}",
            '\u2002' or '\u2007' => @"\enspace{}",
            '\u2003' => @"\quad{}",
            '\u2010' or '\u2011' => "-",

            // It only chooses how an emoji is drawn.
            '\uFE0F' => "",
            _ => LatexSymbols.Of(new Rune(letter)),
        };
}
