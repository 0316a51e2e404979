namespace SimRecorder.Tables;

/// <summary>
/// Shows columns as they are, centred under bold headings. Immutable: each call returns a new builder.
/// </summary>
[TypeFormatterSource]
public sealed class SimpleTableBuilder : IShownAsHtml
{
    private readonly StyledTableBuilder _styled;
    private readonly Schema _schema;
    private readonly Content[]? _subheaders;

    internal SimpleTableBuilder(StyledTableBuilder styled, Schema schema, Content[]? subheaders)
    {
        _styled = styled;
        _schema = schema;
        _subheaders = subheaders;
    }

    /// <inheritdoc cref="StyledTableBuilder.Label(string, Content)"/>
    public SimpleTableBuilder Label(string column, Content label) => With(_styled.Label(column, label));

    /// <inheritdoc cref="StyledTableBuilder.WithOptions"/>
    public SimpleTableBuilder WithOptions(TableOptions options) => With(_styled.WithOptions(options));

    /// <summary>Aligns these columns, or else all, with their headings. By default they are centred.</summary>
    public SimpleTableBuilder Align(TextAlignment alignment, params IReadOnlyList<string> columns) =>
        With(_styled.Align(alignment, columns));

    /// <inheritdoc cref="StyledTableBuilder.AlignDecimals"/>
    public SimpleTableBuilder AlignDecimals(params IReadOnlyList<string> columns) =>
        With(_styled.AlignDecimals(columns));

    /// <summary>Adds an italic row below the headings, such as units.</summary>
    /// <exception cref="ArgumentException">There is not one per column.</exception>
    public SimpleTableBuilder Subheaders(params IReadOnlyList<Content> subheaders) =>
        new(_styled, _schema, OnePerColumn(subheaders));

    /// <inheritdoc cref="StyledTableBuilder.Build"/>
    public Table Build()
    {
        var table = _styled.Build();
        if (_subheaders is null)
            return table;
        var headings = table.Rows[0];
        Cell[] subheaders = [.. headings.Zip(_subheaders, Subheader)];
        return table with { Rows = [headings, subheaders, .. table.Rows.Skip(1)], HeaderRows = 2 };
    }

    /// <summary>The table so far, as text.</summary>
    public override string ToString() => Build().ToText();

    /// <summary>The table so far, as HTML, which is what a notebook shows.</summary>
    public string ToHtml() => Build().ToHtml();

    private static Cell Subheader(Cell heading, Content content) =>
        new(content, new CellStyle { Italic = true, Alignment = heading.Style.Alignment });

    private SimpleTableBuilder With(StyledTableBuilder styled) => new(styled, _schema, _subheaders);

    private Content[] OnePerColumn(IReadOnlyList<Content> items)
    {
        var columns = _schema.Columns.Count;
        if (items.Count != columns)
        {
            throw new ArgumentException(
                $"The table has {columns} columns, and {items.Count} items were given. Give one per column.",
                nameof(items)
            );
        }

        return [.. items];
    }
}
