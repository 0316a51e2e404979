using System.Globalization;

namespace SimRecorder.Tables;

/// <summary>Where a line of text may wrap.</summary>
internal static class LineBreaks
{
    /// <summary>In ems. A longer word may be cut anywhere.</summary>
    public const double LongestWord = 12;

    public const char Cut = '\u200B';

    /// <summary>
    /// The widths of its longest word, and of its longest phrase, which keeps together what is in brackets.
    /// </summary>
    public static (double Word, double Phrase) Longest(IReadOnlyList<TextRun> line, Typeface typeface)
    {
        var (word, phrase) = (0.0, 0.0);
        var (longestWord, longestPhrase) = (0.0, 0.0);
        foreach (var piece in Pieces(line))
        {
            var width = typeface.WidthOf(piece.Run, piece.Start, piece.End);
            word = piece.IsSpace ? 0 : word + width;
            phrase = piece is { IsSpace: true, IsInBrackets: false } ? 0 : phrase + width;
            (longestWord, longestPhrase) = (Math.Max(longestWord, word), Math.Max(longestPhrase, phrase));
            if (piece.EndsInHyphen)
                word = 0;
        }

        return (longestWord, longestPhrase);
    }

    /// <summary>The line with another character for each space in brackets.</summary>
    public static IReadOnlyList<TextRun> Bound(IReadOnlyList<TextRun> line, char space) =>
        Changed(line, (piece, text) => piece is { IsSpace: true, IsInBrackets: true } ? $"{space}" : text);

    /// <summary>The line with a <see cref="Cut"/> between the letters of each word that is too long.</summary>
    public static IReadOnlyList<TextRun> WithCuts(IReadOnlyList<TextRun> line, Typeface typeface)
    {
        if (Longest(line, typeface).Word <= LongestWord)
            return line;

        // A word may be of several runs, none of which is too long by itself.
        bool IsLong(Piece piece) => typeface.WidthOf(piece.Run, piece.Start, piece.End) > LongestWord / 2;
        return Changed(line, (piece, text) => IsLong(piece) ? string.Join(Cut, Letters(text)) : text);
    }

    /// <summary>
    /// The first half of a line's words and the second, or of its letters if it is one word. Null for one letter.
    /// </summary>
    public static (List<TextRun> First, List<TextRun> Second)? Halves(IReadOnlyList<TextRun> line)
    {
        List<TextRun> parts =
        [
            .. Pieces(line).Select(piece => piece.Run with { Text = piece.Run.Text[piece.Start..piece.End] }),
        ];
        if (parts is [var word])
            parts = [.. Letters(word.Text).Select(letter => word with { Text = letter })];
        var middle = parts.Count / 2;
        return middle == 0 ? null : (Rejoined(parts[..middle]), Rejoined(parts[middle..]));
    }

    // Without the spaces at its start, and with neighbours of one style as one run.
    private static List<TextRun> Rejoined(List<TextRun> parts)
    {
        List<TextRun> runs = [];
        foreach (var part in parts.SkipWhile(part => part.Text == " "))
        {
            if (runs is [.., var last] && last with { Text = part.Text } == part)
                runs[^1] = last with { Text = last.Text + part.Text };
            else
                runs.Add(part);
        }

        return runs;
    }

    private static IEnumerable<string> Letters(string text)
    {
        var letters = StringInfo.GetTextElementEnumerator(text);
        while (letters.MoveNext())
            yield return letters.GetTextElement();
    }

    private static List<TextRun> Changed(IReadOnlyList<TextRun> line, Func<Piece, string, string> change)
    {
        string Text(Piece piece) => change(piece, piece.Run.Text[piece.Start..piece.End]);
        return
        [
            .. Pieces(line)
                .GroupBy(piece => piece.Place)
                .Select(run => line[run.Key] with { Text = string.Concat(run.Select(Text)) }),
        ];
    }

    // Each space, and what stands between the places where a run may wrap.
    private static IEnumerable<Piece> Pieces(IReadOnlyList<TextRun> line)
    {
        var depth = 0;
        foreach (var (place, run) in line.Index())
        {
            var text = run.Text;
            var start = 0;
            for (var i = 0; i < text.Length; i++)
            {
                depth = text[i] is '(' or '[' ? depth + 1 : Math.Max(0, text[i] is ')' or ']' ? depth - 1 : depth);
                var isLast = i == text.Length - 1;
                var isHyphen =
                    text[i] == '-' && i > 0 && !isLast && char.IsLetter(text[i - 1]) && char.IsLetter(text[i + 1]);
                if (!(isLast || isHyphen || text[i] == ' ' || text[i + 1] == ' '))
                    continue;
                yield return new Piece(run, place, start, i + 1, IsInBrackets: depth > 0, isHyphen);
                start = i + 1;
            }
        }
    }

    private readonly record struct Piece(
        TextRun Run,
        int Place,
        int Start,
        int End,
        bool IsInBrackets,
        bool EndsInHyphen
    )
    {
        public bool IsSpace => Run.Text[Start] == ' ';
    }
}
