namespace SimRecorder.Tables;

/// <summary>Where content stands in a cell that is taller than it.</summary>
public enum VerticalPlacement
{
    /// <summary>At the top.</summary>
    Top,

    /// <summary>In the middle.</summary>
    Center,

    /// <summary>At the bottom.</summary>
    Bottom,
}

/// <summary>How a cell looks. Immutable: change a setting with <c>style with { ... }</c>.</summary>
public sealed record CellStyle
{
    /// <summary>Plain, centred and at the top.</summary>
    public static CellStyle Default { get; } = new();

    /// <summary>Whether the text is bold.</summary>
    public bool Bold { get; init; }

    /// <summary>Whether the text is italic.</summary>
    public bool Italic { get; init; }

    /// <summary>Whether the text is underlined.</summary>
    public bool Underline { get; init; }

    /// <summary>The colour of the text.</summary>
    public TableColor Color { get; init; }

    /// <summary>
    /// The colour behind the text. Text without a colour of its own is then black or white, whichever can be read.
    /// </summary>
    public TableColor Fill { get; init; }

    /// <summary>Centred by default.</summary>
    public TextAlignment Alignment
    {
        get;
        init => field = CheckAlignment(value);
    } = TextAlignment.Center;

    /// <summary>
    /// Whether the cell's first number lines up on its decimal point with those of the like cells in its column.
    /// </summary>
    public bool AlignDecimals { get; init; }

    /// <summary>At the top by default.</summary>
    public VerticalPlacement VerticalAlignment
    {
        get;
        init => field = EnumSetting.Checked(value, nameof(VerticalAlignment), "Choose Top, Center or Bottom.");
    }

    /// <summary>Space on the left, in points.</summary>
    public double Indent
    {
        get;
        init => field = CheckPoints(value);
    }

    /// <summary>Whether a thin rule runs below the cell.</summary>
    public bool BottomBorder { get; init; }

    /// <summary>
    /// Whether the cell joins the neighbours below and to the right that have the same content and style.
    /// </summary>
    public bool Merge { get; init; }

    /// <summary>Keeps apart neighbours that would otherwise merge.</summary>
    public int MergeGroup { get; init; }

    /// <summary>Whether the cell names its row, which screen readers are told.</summary>
    public bool IsRowHeader { get; init; }

    /// <summary>For a blank among the keys of a summary: the level that the summary is of.</summary>
    internal string? UnseenKey { get; init; }

    internal static TextAlignment CheckAlignment(TextAlignment alignment) =>
        EnumSetting.Checked(alignment, nameof(Alignment), "Choose Left, Center or Right.");

    internal static double CheckPoints(double points)
    {
        if (points is not (>= 0 and <= 500))
            throw new ArgumentOutOfRangeException(nameof(points), points, "Pass a length from 0 to 500 points.");
        return points;
    }
}
