using System.Globalization;

namespace SimRecorder.Tables;

/// <summary>How floating-point values are rounded.</summary>
public enum RoundingMode
{
    /// <summary>
    /// To significant digits, but never past the decimal point: 0.00679, 23.5, 12345. Very large and small numbers get
    /// an exponent.
    /// </summary>
    Auto,

    /// <summary>To significant digits: 0.00679, 23.5, 12300. Very large and small numbers get an exponent.</summary>
    SignificantDigits,

    /// <summary>To decimals, never with an exponent: 0.007, 23.457.</summary>
    Decimals,

    /// <summary>Not at all.</summary>
    None,
}

/// <summary>
/// A table's rounding, notes and culture. Immutable, so one can serve as the house style of many tables.
/// </summary>
public sealed record TableOptions
{
    /// <summary>The footnote labels a to z.</summary>
    public static IReadOnlyList<string> LowerLetters { get; } =
    [.. Enumerable.Range('a', 26).Select(letter => $"{(char)letter}")];

    /// <summary>The footnote labels A to Z.</summary>
    public static IReadOnlyList<string> UpperLetters { get; } =
    [.. LowerLetters.Select(label => label.ToUpperInvariant())];

    /// <summary>The footnote labels i to xxx.</summary>
    public static IReadOnlyList<string> LowerRoman { get; } = [.. Enumerable.Range(1, 30).Select(Roman)];

    /// <summary>The footnote labels I to XXX.</summary>
    public static IReadOnlyList<string> UpperRoman { get; } = [.. LowerRoman.Select(label => label.ToUpperInvariant())];

    /// <summary><see cref="RoundingMode.Auto"/> by default.</summary>
    public RoundingMode Rounding
    {
        get;
        init =>
            field = EnumSetting.Checked(value, nameof(Rounding), "Choose Auto, SignificantDigits, Decimals or None.");
    }

    /// <summary>The significant digits or decimals, 3 by default. Only decimals may be 0.</summary>
    public int Digits
    {
        get;
        init => field = CheckDigits(value);
    } = 3;

    /// <summary>
    /// Whether decimals are padded with zeros, and in the other modes a whole number keeps <c>.0</c>. Off by default.
    /// </summary>
    public bool TrailingZeros { get; init; }

    /// <summary>
    /// Whether halves round to even. By default they round away from zero, judged at 15 significant digits.
    /// </summary>
    public bool TiesToEven { get; init; }

    /// <summary>
    /// The marks of footnotes, in order. By default they are numbers, or letters if one of them follows a number.
    /// </summary>
    public IReadOnlyList<string>? FootnoteLabels
    {
        get;
        init
        {
            if (value is not null && value.Any(string.IsNullOrWhiteSpace))
                throw new ArgumentException("A footnote label cannot be blank.", nameof(FootnoteLabels));
            field = value is null ? null : [.. value];
        }
    }

    /// <summary>Whether each footnote has a line of its own, as by default.</summary>
    public bool FootnotesOnOwnLines { get; init; } = true;

    /// <summary>
    /// Whether builders head a column with its label from the schema, as by default, or with its name.
    /// </summary>
    public bool UseLabels { get; init; } = true;

    /// <summary>
    /// The key in a column's <see cref="SchemaColumn.Metadata"/> whose text is its label. A column without it, as by
    /// default, has the label of its schema.
    /// </summary>
    public string? LabelKey { get; init; }

    /// <summary>
    /// Whether LaTeX gets a table that breaks across pages and repeats its header, even if it would fit on one.
    /// </summary>
    public bool LongTable { get; init; }

    /// <summary>Whether the table is printed on a page that is turned.</summary>
    public bool Landscape { get; init; }

    /// <summary>
    /// The size of the text in points, from 4 to 72. By default it is the document's, or less if the table is wide.
    /// </summary>
    public double? FontSize
    {
        get;
        init =>
            field = value is null or (>= 4 and <= 72)
                ? value
                : throw new ArgumentOutOfRangeException(nameof(FontSize), value, "Pass a size from 4 to 72 points.");
    }

    /// <summary>Whether the numbers in every column of the body line up on their decimal points.</summary>
    public bool AlignDecimals { get; init; }

    /// <summary>
    /// The decimal and thousands separators, and the names in date formats. Invariant by default, whatever the
    /// machine's.
    /// </summary>
    public CultureInfo Culture
    {
        get;
        init => field = CultureInfo.ReadOnly(value);
    } = CultureInfo.InvariantCulture;

    internal static int CheckDigits(int digits)
    {
        if (digits is < 0 or > 30)
            throw new ArgumentOutOfRangeException(nameof(digits), digits, "Pass from 0 to 30 digits.");
        return digits;
    }

    internal string? LabelOf(SchemaColumn column)
    {
        if (!UseLabels)
            return null;
        return LabelKey is not null && column.Metadata.TryGetValue(LabelKey, out var text) ? text : column.Label;
    }

    private static string Roman(int number)
    {
        string[] units = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
        return new string('x', number / 10) + units[number % 10];
    }
}
