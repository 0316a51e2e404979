namespace SimRecorder.Tables;

/// <summary>
/// A grid of cells with its title and notes, ready for any format. Immutable: change a setting with
/// <c>table with { ... }</c>.
/// </summary>
[TypeFormatterSource]
public sealed record Table : IShownAsHtml
{
    private readonly TableParts _parts;

    /// <summary>The most cells that a table may have.</summary>
    public static int MaxCells => CellGrid.MaxCells;

    /// <summary>What a LaTeX document needs before it can have these tables.</summary>
    public static string LatexPreamble => LatexRenderer.Preamble;

    /// <summary>A table of these rows, which must all have the same length.</summary>
    /// <exception cref="ArgumentException">The rows are ragged, or there are no cells or too many.</exception>
    public Table(IEnumerable<IEnumerable<Cell>> rows) => _parts = new TableParts(rows);

    internal Table(TableParts parts) => _parts = parts;

    /// <summary>The cells, row by row.</summary>
    public IReadOnlyList<IReadOnlyList<Cell>> Rows
    {
        get => _parts.Rows;
        init => _parts = _parts with { Rows = value };
    }

    /// <summary>
    /// How many leading rows are the header. A rule divides them from the body, and they repeat on each page.
    /// </summary>
    public int HeaderRows
    {
        get => _parts.HeaderRows;
        init => _parts = _parts with { HeaderRows = value };
    }

    /// <summary>How many trailing rows are the footer. A rule divides them from the body.</summary>
    public int FooterRows
    {
        get => _parts.FooterRows;
        init => _parts = _parts with { FooterRows = value };
    }

    /// <summary>Bold, above the table.</summary>
    public Content? Title
    {
        get => _parts.Title;
        init => _parts = _parts with { Title = value };
    }

    /// <summary>Italic, below the title.</summary>
    public Content? Subtitle
    {
        get => _parts.Subtitle;
        init => _parts = _parts with { Subtitle = value };
    }

    /// <summary>Where title and subtitle stand; centred by default.</summary>
    public TextAlignment TitleAlignment
    {
        get => _parts.TitleAlignment;
        init => _parts = _parts with { TitleAlignment = value };
    }

    /// <summary>Lines below the table, above the footnotes.</summary>
    public IReadOnlyList<Content> SourceNotes
    {
        get => _parts.SourceNotes;
        init => _parts = _parts with { SourceNotes = value };
    }

    /// <summary>Notes without a mark, listed after those of annotated content.</summary>
    public IReadOnlyList<Content> Footnotes
    {
        get => _parts.Footnotes;
        init => _parts = _parts with { Footnotes = value };
    }

    /// <summary>Extra space in points, by the number of rows above it.</summary>
    public IReadOnlyDictionary<int, double> RowGaps
    {
        get => _parts.RowGaps;
        init => _parts = _parts with { RowGaps = value };
    }

    /// <summary>Extra space in points, by the number of columns to its left.</summary>
    public IReadOnlyDictionary<int, double> ColumnGaps
    {
        get => _parts.ColumnGaps;
        init => _parts = _parts with { ColumnGaps = value };
    }

    /// <summary>Widths in points, by the column's position from 0. Longer text wraps.</summary>
    public IReadOnlyDictionary<int, double> ColumnWidths
    {
        get => _parts.ColumnWidths;
        init => _parts = _parts with { ColumnWidths = value };
    }

    /// <summary>
    /// The name by which a document refers to the table, such as <c>tab:baseline</c>. The table is then numbered.
    /// </summary>
    /// <exception cref="ArgumentException">It has a character that some format does not allow.</exception>
    public string? Label
    {
        get => _parts.Label;
        init => _parts = _parts with { Label = value };
    }

    /// <summary>Changes that are made, in order, when the table is rendered.</summary>
    public IReadOnlyList<PostProcessor> PostProcessors
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Rounding, notes and culture.</summary>
    public TableOptions Options
    {
        get => _parts.Options;
        init => _parts = _parts with { Options = value };
    }

    /// <summary>
    /// Puts tables side by side, each under its spanner. Rows are matched by the cells that name them, and in tables
    /// without such cells by their position.
    /// </summary>
    /// <exception cref="ArgumentException">The rows cannot be matched without a guess.</exception>
    public static Table Merge(params IEnumerable<(Content Spanner, Table Table)> tables) =>
        new(MergedTables.Of(PartsOf(tables)));

    /// <summary>Puts tables below one another, each under its heading. A header that differs is shown again.</summary>
    /// <exception cref="ArgumentException">They differ in their number of columns.</exception>
    public static Table Stack(params IEnumerable<(Content Heading, Table Table)> tables) =>
        new(StackedTables.Of(PartsOf(tables)));

    /// <inheritdoc cref="Stack(IEnumerable{ValueTuple{Content, Table}})"/>
    public static Table Stack(params IEnumerable<Table> tables) =>
        Stack(tables.Select(table => (Content.Empty, table)));

    /// <summary>The table with a <see cref="Label"/> for cross-references.</summary>
    public Table WithLabel(string label) => this with { Label = label };

    /// <summary>The table with a title, and perhaps a subtitle.</summary>
    public Table WithHeader(Content title, Content? subtitle = null) =>
        this with
        {
            Title = title,
            Subtitle = subtitle,
        };

    /// <summary>The table with one more source note.</summary>
    public Table WithSourceNote(Content note) => this with { SourceNotes = [.. SourceNotes, note] };

    /// <summary>The table with one more footnote, which has no mark.</summary>
    public Table WithFootnote(Content note) => this with { Footnotes = [.. Footnotes, note] };

    /// <summary>The table with one more post-processor.</summary>
    public Table WithPostProcessor(PostProcessor processor) =>
        this with
        {
            PostProcessors = [.. PostProcessors, processor],
        };

    /// <summary>
    /// Runs the post-processors, rounds, merges and labels the footnotes. Every format is drawn from the result, and
    /// yours can be too.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// A merge is ragged, footnote labels clash or run out, or a gap, header or footer lies outside the table.
    /// </exception>
    public TableLayout Resolve() => new(Processed());

    /// <summary>Aligned plain text.</summary>
    public string ToText() => TextRenderer.Render(Resolve());

    /// <summary>
    /// A GitHub-flavoured Markdown table. It has one header row, so spanners repeat above each of their headings.
    /// </summary>
    public string ToMarkdown() => MarkdownRenderer.Render(Resolve());

    /// <summary>An HTML fragment whose styles touch nothing else on the page.</summary>
    public string ToHtml() => HtmlRenderer.Fragment(Resolve());

    /// <summary>A LaTeX table for a document that has the <see cref="LatexPreamble"/>.</summary>
    public string ToLatex() => LatexRenderer.Render(Resolve());

    /// <summary>A Typst table, which needs no package.</summary>
    public string ToTypst() => TypstRenderer.Render(Resolve());

    /// <summary>The same as <see cref="ToText"/>.</summary>
    public override string ToString() => ToText();

    /// <summary>
    /// Writes the table, whole or not at all, as <c>.txt</c>, <c>.md</c>, <c>.html</c> (a whole page), <c>.tex</c> or
    /// <c>.typ</c>. A missing folder is created.
    /// </summary>
    /// <exception cref="ArgumentException">The extension is none of these.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var format = TextFormat.OfFile(path);
        var text = format.FileText(Resolve());
        WholeFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            writer.Write(text);
        });
    }

    private static List<NamedTable> PartsOf(IEnumerable<(Content Name, Table Table)> tables)
    {
        ArgumentNullException.ThrowIfNull(tables);
        return NamedTable.All(
            tables.Select(each =>
                (each.Name, (each.Table ?? throw new ArgumentNullException(nameof(tables))).Processed())
            )
        );
    }

    private TableParts Processed()
    {
        var table = this with { PostProcessors = [] };
        foreach (var processor in PostProcessors)
        {
            table = processor.Apply(table)
                ?? throw new InvalidOperationException("A post-processor returned null. Return a table.");
        }

        return table._parts;
    }
}
