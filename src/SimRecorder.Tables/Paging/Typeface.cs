using System.Text;

namespace SimRecorder.Tables;

/// <summary>Estimates how wide text is, in ems, since no format measures it before it is opened.</summary>
internal sealed class Typeface
{
    private const double OtherLetter = 0.6;
    private const double OtherCapital = 0.8;
    private const double OtherSign = 0.9;
    private const double Italic = 1.05;
    private const double UsualSize = 10;

    private readonly double[] _ascii = new double[128];

    /// <param name="widths">Each entry is a width, and the characters that have about that width.</param>
    /// <param name="capital">That of the capitals and signs that are not listed.</param>
    private Typeface((double Width, string Letters)[] widths, double capital)
    {
        Array.Fill(_ascii, capital);
        foreach (var (width, letters) in widths)
        {
            foreach (var letter in letters)
                _ascii[letter] = width;
        }
    }

    /// <summary>LaTeX's. It is wider than Typst's, and than most that a paper would have instead.</summary>
    public static Typeface LatinModern { get; } =
        new(
            [
                (0.28, ".,:;'!|il[]`"),
                (0.334, " -fj"),
                (0.39, "()rstI"),
                (0.45, "cez"),
                (0.5, "0123456789ago/*$?\"{}\\J"),
                (0.556, "bdhknpquvxyS"),
                (0.84, "m%#"),
                (1.03, "MW\t"),
            ],
            capital: 0.78
        )
        {
            Bold = 1.16,
            Script = 0.87,
            Minus = 0.78,
            SmallGrowth = 0.33,
            ChartWidth = 9,
        };

    /// <summary>Word's and Excel's.</summary>
    public static Typeface Calibri { get; } =
        new(
            [
                (0.226, " '"),
                (0.252, ".,:;iljI"),
                (0.306, "-()[]{}f!`J"),
                (0.39, "rstz/\"\\"),
                (0.46, "ckvxy|?"),
                (0.507, "0123456789aeg<>=+*$#_~^EFLSTYZ"),
                (0.53, "bdhnopqu"),
                (0.72, "w%"),
                (0.89, "mMW@\t"),
            ],
            capital: 0.65
        )
        {
            Bold = 1.05,
            Script = 0.7,
            Minus = 0.306,
        };

    /// <summary>That of a chart that is drawn. Null where it is made of characters.</summary>
    public double? ChartWidth { get; private init; }

    private double Bold { get; init; }

    private double Script { get; init; }

    private double Minus { get; init; }

    // Of each point that a font is smaller than usual, this share does not come off its width.
    private double SmallGrowth { get; init; }

    /// <summary>The points in an em, for a font size.</summary>
    public double Em(double size) => size + (SmallGrowth * Math.Max(0, UsualSize - size));

    public double WidthOf(IEnumerable<TextRun> line) => line.Sum(run => WidthOf(run, 0, run.Text.Length));

    /// <summary>That of a part of a run.</summary>
    public double WidthOf(TextRun run, int start, int end)
    {
        var width = start == 0 && end > 0 && run.IsNegative ? Minus - _ascii['-'] : 0;
        foreach (var letter in run.Text.AsSpan(start, end - start).EnumerateRunes())
            width += letter.IsAscii ? _ascii[letter.Value] : WidthOf(letter);
        var slant = run.Italic ? Italic : 1;
        return width * slant * (run.Bold ? Bold : 1) * (run.Script == TextScript.Normal ? 1 : Script);
    }

    private static double WidthOf(Rune letter)
    {
        var cells = TerminalText.Width(letter.ToString());
        if (cells != 1)
            return Math.Clamp(cells, 0, 1);
        if (!Rune.IsLetter(letter))
            return OtherSign;
        return Rune.IsUpper(letter) ? OtherCapital : OtherLetter;
    }
}
