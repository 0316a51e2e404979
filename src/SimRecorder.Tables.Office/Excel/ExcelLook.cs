namespace SimRecorder.Tables;

internal enum RuleWeight
{
    None,
    Thin,
    Heavy,
}

/// <summary>Everything about a spreadsheet cell's look.</summary>
internal sealed record ExcelLook(TextRun Font, double Size, TextAlignment Alignment, VerticalPlacement Vertical)
{
    public string? Fill { get; init; }

    public uint Indent { get; init; }

    /// <summary>Null for text.</summary>
    public string? NumberFormat { get; init; }

    /// <summary>Characters that take their room after its text, and are not shown.</summary>
    public string Padding { get; init; } = "";

    public RuleWeight Top { get; init; }

    public RuleWeight Bottom { get; init; }
}
