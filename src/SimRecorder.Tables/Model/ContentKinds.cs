namespace SimRecorder.Tables;

internal sealed record PlainValue(object? Raw) : Content
{
    public override object? Value => Raw;
}

/// <summary>A number that a formatter has spelled, and that a spreadsheet can still hold as a number.</summary>
internal sealed record FormattedNumber(object Raw, SpelledNumber Spelled) : Content
{
    public override object? Value => Raw;
}

/// <summary>A number that the table does not round, or rounds to decimals of its own.</summary>
internal sealed record ExactNumber(object Raw, int? Decimals = null, bool TrailingZeros = true) : Content
{
    public override object? Value => Raw;

    /// <summary>The power of ten that its decimals stand before.</summary>
    public int Exponent { get; init; }

    /// <summary>For a key that is shown in fewer digits, the value itself.</summary>
    public object? Key { get; init; }

    /// <summary>For a share, what all would be: 1 or 100.</summary>
    public double? Whole { get; init; }
}

internal sealed record Sequence(Content[] Parts, bool OnLines) : Content(Parts)
{
    public bool Equals(Sequence? other) =>
        other is not null && OnLines == other.OnLines && Parts.AsSpan().SequenceEqual(other.Parts);

    public override int GetHashCode() => Parts.Aggregate(0, (hash, part) => HashCode.Combine(hash, part));

    internal override Content MapParts(Func<Content, Content> change) =>
        new Sequence([.. Parts.Select(change)], OnLines);
}

// A lone part goes in brackets, or it would be taken for the original of a record's copy.
internal sealed record Scripted(Content Inner, TextScript Script) : Content([Inner])
{
    internal override Content MapParts(Func<Content, Content> change) => new Scripted(change(Inner), Script);
}

internal sealed record StyledValue(Content Inner, bool? Bold, bool? Italic, bool? Underline, TableColor? Color)
    : Content([Inner])
{
    internal override Content MapParts(Func<Content, Content> change) =>
        new StyledValue(change(Inner), Bold, Italic, Underline, Color);
}

internal sealed record AnnotatedValue(Content Inner, Content Note, string? Label) : Content(Inner, Note);

/// <summary>What stands between two numbers: a comma, unless the culture has that for its decimal point.</summary>
internal sealed record NumberDivider : Content;

internal sealed record ChartValue(Chart Chart) : Content;
