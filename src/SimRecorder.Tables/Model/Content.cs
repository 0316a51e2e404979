namespace SimRecorder.Tables;

/// <summary>
/// What a cell, label or note holds: a value, or values with formatting. Immutable, and equal to content made in the
/// same way. Text and numbers convert implicitly, and text is never read as markup.
/// </summary>
public abstract record Content
{
    private const int MaxDepth = 64;

    private protected Content(params ReadOnlySpan<Content> parts)
    {
        foreach (var part in parts)
        {
            if (part is null)
                throw new ArgumentNullException(nameof(parts), "Use Content.Empty or Content.Missing for no value.");
            Depth = Math.Max(Depth, part.Depth + 1);
            HasNotes |= part.HasNotes || this is AnnotatedValue;
        }

        if (Depth > MaxDepth)
        {
            throw new ArgumentException(
                $"Content may be nested {MaxDepth} levels deep. Pass all the parts to one Concat.",
                nameof(parts)
            );
        }
    }

    /// <summary>A blank.</summary>
    public static Content Empty { get; } = new PlainValue("");

    /// <summary>An absent datum. Unless it is replaced, it prints as <c>missing</c>.</summary>
    public static Content Missing { get; } = new PlainValue(null);

    /// <summary>
    /// The text, number or other value, unrounded. Null if it is missing, or if the content is more than a value.
    /// </summary>
    public virtual object? Value => null;

    /// <summary>Whether this is <see cref="Missing"/>.</summary>
    public bool IsMissing => this is PlainValue { Value: null };

    internal int Depth { get; }

    internal bool HasNotes { get; }

    /// <summary>Text, or <see cref="Missing"/> for null.</summary>
    public static implicit operator Content(string? text) => Of(text);

    /// <summary>A number, which the table rounds.</summary>
    public static implicit operator Content(double number) => Of(number);

    /// <summary>A whole number.</summary>
    public static implicit operator Content(long number) => Of(number);

    /// <summary>Any value. Null is <see cref="Missing"/>.</summary>
    public static Content Of(object? value) =>
        value switch
        {
            null => Missing,
            Content content => content,
            _ => new PlainValue(value),
        };

    /// <summary>One item per line. A line break in text does the same.</summary>
    public static Content Lines(params IEnumerable<Content> lines) => new Sequence([.. lines], OnLines: true);

    /// <summary>Items one after another, each with its own formatting.</summary>
    public static Content Concat(params IEnumerable<Content> parts) => new Sequence([.. parts], OnLines: false);

    /// <summary>Raised and small.</summary>
    public static Content Superscript(Content content) => new Scripted(content, TextScript.Superscript);

    /// <summary>Lowered and small.</summary>
    public static Content Subscript(Content content) => new Scripted(content, TextScript.Subscript);

    /// <summary>Content in another style. What is left null comes from around it.</summary>
    public static Content Styled(
        Content content,
        bool? bold = null,
        bool? italic = null,
        bool? underline = null,
        TableColor? color = null
    ) => new StyledValue(content, bold, italic, underline, color);

    /// <summary>Content with a footnote. Equal notes share one entry.</summary>
    /// <param name="content">What the note is about.</param>
    /// <param name="note">The note.</param>
    /// <param name="label">Its mark: null for the next of the table's scheme, or <c>""</c> for none.</param>
    public static Content Annotated(Content content, Content note, string? label = null) =>
        new AnnotatedValue(content, note, label);

    /// <summary>A small histogram, scaled to its tallest bin, and as tall as the text beside it.</summary>
    /// <param name="counts">Up to 200 heights, none negative.</param>
    public static Content Histogram(params IEnumerable<double> counts) =>
        new ChartValue(new Chart(ChartKind.Histogram, counts));

    /// <summary>Small horizontal bars, one per line of text beside them.</summary>
    /// <param name="shares">Up to 200 lengths, from 0 to 1.</param>
    public static Content Bars(params IEnumerable<double> shares) => new ChartValue(new Chart(ChartKind.Bars, shares));

    /// <summary>The content as plain text, with the default rounding and without notes.</summary>
    public sealed override string ToString() => ToText(new TableOptions());

    /// <summary>The same without rounding, by which keys are told apart.</summary>
    internal string ToExactText() => ToText(new TableOptions { Rounding = RoundingMode.None });

    /// <summary>The same wrapper around changed parts.</summary>
    internal virtual Content MapParts(Func<Content, Content> change) => this;

    private string ToText(TableOptions options)
    {
        var lines = new ContentResolver(options, labelOf: null).Resolve(this, CellStyle.Default);
        return string.Join('\n', lines.Select(TextRun.Plain));
    }
}
