namespace SimRecorder.Tables;

/// <summary>
/// Dresses the rows of a recording as a table. Immutable: each call returns a new builder. An unknown column is an
/// <see cref="ArgumentException"/> from the call that names it. Columns are never reordered, nor rows sorted.
/// </summary>
[TypeFormatterSource]
public sealed partial class StyledTableBuilder : IShownAsHtml
{
    private readonly StyleSpec _spec;

    internal StyledTableBuilder(StyleSpec spec) => _spec = spec;

    private Schema Schema => _spec.Data.Schema;

    /// <summary>Sets the rounding of unformatted values, the footnote labels and the culture.</summary>
    public StyledTableBuilder WithOptions(TableOptions options) =>
        new(_spec with { Options = options ?? throw new ArgumentNullException(nameof(options)) });

    /// <summary>Sets a bold title, and perhaps an italic subtitle.</summary>
    public StyledTableBuilder Header(
        Content title,
        Content? subtitle = null,
        TextAlignment alignment = TextAlignment.Center
    ) => new(_spec with { Header = (title, subtitle, CellStyle.CheckAlignment(alignment)) });

    /// <summary>Puts a label above the headings of some columns.</summary>
    public StyledTableBuilder Spanner(Content label, params IEnumerable<string> columns) => Spanner(label, 1, columns);

    /// <summary>Puts a label above some columns. Over columns that are not side by side, it is repeated.</summary>
    /// <param name="label">The label.</param>
    /// <param name="level">1 is nearest the headings, and each further level lies above the last.</param>
    /// <param name="columns">The columns.</param>
    /// <exception cref="ArgumentException">
    /// It shares a column with a spanner of its level, or partly overlaps one of another.
    /// </exception>
    public StyledTableBuilder Spanner(Content label, int level, params IEnumerable<string> columns)
    {
        ArgumentNullException.ThrowIfNull(label);
        ArgumentOutOfRangeException.ThrowIfLessThan(level, 1);
        var spanner = new SpannerSpec(label, level, IndexesOf(columns));
        if (Array.Find(_spec.Spanners, spanner.ClashesWith) is { } other)
        {
            var shared = other.Columns.Intersect(spanner.Columns).Select(index => Schema.Columns[index].Name);
            var message =
                $"The spanners '{other.Label}' and '{label}' overlap at {NameHints.List([.. shared])}. "
                + "Keep them apart, or let one on another level contain the other.";
            throw new ArgumentException(TerminalText.Escape(message), nameof(columns));
        }

        return new(_spec with { Spanners = [.. _spec.Spanners, spanner] });
    }

    /// <summary>Puts several labels, each above its columns, as a dictionary has them.</summary>
    /// <typeparam name="TLabel">Text or <see cref="Content"/>.</typeparam>
    /// <typeparam name="TColumns">Any list of names.</typeparam>
    public StyledTableBuilder Spanners<TLabel, TColumns>(
        IEnumerable<KeyValuePair<TLabel, TColumns>> spanners,
        int level = 1
    )
        where TColumns : IEnumerable<string> =>
        spanners.Aggregate(this, (builder, spanner) => builder.Spanner(Content.Of(spanner.Key), level, spanner.Value));

    /// <summary>
    /// Marks the column that names the rows. It stays in its place, and has no heading but the <see cref="Stubhead"/>.
    /// </summary>
    public StyledTableBuilder Stub(string column) => new(_spec with { Stub = Schema.IndexOf(column) });

    /// <summary>Sets the heading of the stub.</summary>
    public StyledTableBuilder Stubhead(Content label) => new(_spec with { Stubhead = label });

    /// <summary>Hides a column, and shows its value as a bold row wherever it changes.</summary>
    /// <param name="column">The column.</param>
    /// <param name="indent">The indent of the first column below each label, in points.</param>
    /// <param name="fullWidth">Whether a label spans every column, so that a long one does not widen the first.</param>
    public StyledTableBuilder RowGroups(string column, double indent = 12, bool fullWidth = false) =>
        new(_spec with { RowGroups = (Schema.IndexOf(column), CellStyle.CheckPoints(indent), fullWidth) });

    /// <summary>Sets a column's heading. By default that is its label in the schema, or else its name.</summary>
    public StyledTableBuilder Label(string column, Content label) =>
        Change([column], spec => spec with { Label = label });

    /// <summary>Sets several headings.</summary>
    public StyledTableBuilder Label(IEnumerable<KeyValuePair<string, Content>> labels) =>
        labels.Aggregate(this, (builder, label) => builder.Label(label.Key, label.Value));

    /// <summary>Sets several headings from values of any type, such as text.</summary>
    public StyledTableBuilder Label<TLabel>(IEnumerable<KeyValuePair<string, TLabel>> labels) =>
        labels.Aggregate(this, (builder, label) => builder.Label(label.Key, Content.Of(label.Value)));

    /// <summary>Makes headings from names, for these columns or else for all.</summary>
    public StyledTableBuilder Label(Func<string, Content> fromName, params IReadOnlyList<string> columns) =>
        Change(OrAll(columns), spec => spec with { Label = fromName(spec.Source.Name) });

    /// <summary>Aligns these columns, or else all, with their headings. By default they are at the left.</summary>
    public StyledTableBuilder Align(TextAlignment alignment, params IReadOnlyList<string> columns) =>
        Change(OrAll(columns), spec => spec with { AskedAlignment = CellStyle.CheckAlignment(alignment) });

    /// <summary>Lines up the numbers of these columns, or else of all numeric ones, on their decimal points.</summary>
    public StyledTableBuilder AlignDecimals(params IReadOnlyList<string> columns) =>
        Change(OrAll(columns), spec =>
            spec with
            {
                AlignsDecimals = spec.AlignsDecimals || columns.Count > 0 || spec.Source.IsNumeric,
            }
        );

    /// <summary>Sets the width of some columns, in points. Longer text wraps.</summary>
    public StyledTableBuilder Width(ColumnNames columns, double points) =>
        Change(columns, spec => spec with { Width = CellStyle.CheckPoints(points) });

    /// <summary>
    /// Adds a row for each statistic after each row group, or without groups at the end. They are formatted as their
    /// columns are, and statistics with the same label share a row.
    /// </summary>
    /// <exception cref="ArgumentException">No statistic is given, or one does not suit a column.</exception>
    public StyledTableBuilder SummaryRows(ColumnNames columns, params IReadOnlyList<Stat> stats) =>
        AddSummaries(columns, stats, isGrand: false);

    /// <summary>The same for all rows, below a rule at the end.</summary>
    public StyledTableBuilder GrandSummaryRows(ColumnNames columns, params IReadOnlyList<Stat> stats) =>
        AddSummaries(columns, stats, isGrand: true);

    /// <summary>Leaves columns out.</summary>
    public StyledTableBuilder Hide(params IEnumerable<string> columns) =>
        Change(columns, spec => spec with { IsHidden = true });

    /// <summary>Styles the values of some columns, in place of any earlier style.</summary>
    public StyledTableBuilder Style(ColumnNames columns, BodyStyle style) =>
        Change(columns, spec => spec with { Style = style });

    /// <summary>
    /// Styles values by what they are, over the column's own style and in place of any earlier condition.
    /// </summary>
    /// <typeparam name="T">
    /// The columns' type, or <c>double</c> for any numbers. If it cannot be null, missing values keep their style.
    /// </typeparam>
    /// <param name="columns">The columns.</param>
    /// <param name="styleOf">Given an unformatted value, gives its style, or null for no change.</param>
    public StyledTableBuilder StyleWhen<T>(ColumnNames columns, Func<T, BodyStyle?> styleOf)
    {
        ArgumentNullException.ThrowIfNull(styleOf);
        BodyStyle? Condition(object? value) => TypedValue<T>.TryRead(value, out var typed) ? styleOf(typed) : null;
        return Change(columns, spec => TypedValue<T>.Checked(spec) with { Condition = Condition });
    }

    /// <summary>Puts a footnote on some headings.</summary>
    public StyledTableBuilder Footnote(Content note, ColumnNames columns) =>
        Change(columns, spec => spec with { HeadingNotes = [.. spec.HeadingNotes, note] });

    /// <summary>Puts a footnote on the spanners with a label, on one level or on all.</summary>
    /// <exception cref="ArgumentException">No spanner so far has that label.</exception>
    public StyledTableBuilder FootnoteOnSpanner(Content note, Content label, int? level = null)
    {
        bool Matches(SpannerSpec spanner) => spanner.Label == label && (level is null || spanner.Level == level);
        if (!Array.Exists(_spec.Spanners, Matches))
        {
            var onLevel = level is null ? "" : $" on level {level}";
            var message = $"There is no spanner '{label}'{onLevel}. Add it with Spanner first.";
            throw new ArgumentException(TerminalText.Escape(message), nameof(label));
        }

        var spanners = Array.ConvertAll(_spec.Spanners, spanner => Matches(spanner) ? spanner.WithNote(note) : spanner);
        return new(_spec with { Spanners = spanners });
    }

    /// <summary>Puts a footnote on a cell, by its row of the data, counted from 0.</summary>
    public StyledTableBuilder FootnoteOnCell(Content note, string column, int row)
    {
        if (row < 0 || row >= _spec.Data.RowCount)
        {
            var message = $"The data has {_spec.Data.RowCount} rows, counted from 0.";
            throw new ArgumentOutOfRangeException(nameof(row), row, message);
        }

        return AddCellNote(column, new CellNote(note, row, StubValue: null));
    }

    /// <summary>Puts a footnote on a column's cell in each row with this value in the stub.</summary>
    public StyledTableBuilder FootnoteOnStubRows(Content note, string column, object? stubValue) =>
        AddCellNote(column, new CellNote(note, Row: null, stubValue));

    /// <summary>Adds a line below the table, above the footnotes.</summary>
    public StyledTableBuilder SourceNote(Content note) =>
        new(_spec with { SourceNotes = [.. _spec.SourceNotes, note] });

    /// <summary>Reads the data and makes the table.</summary>
    /// <exception cref="ArgumentException">
    /// It would have more than <see cref="Table.MaxCells"/> cells. No row has been read.
    /// </exception>
    /// <exception cref="InvalidOperationException">
    /// A spanner level is skipped, a stub is needed or has no such value, or every column is hidden.
    /// </exception>
    public Table Build() => new(new StyledGrid(_spec).Build());

    /// <summary>The table so far, as text.</summary>
    public override string ToString() => Build().ToText();

    /// <summary>The table so far, as HTML, which is what a notebook shows.</summary>
    public string ToHtml() => Build().ToHtml();

    private IEnumerable<string> OrAll(IReadOnlyList<string> columns) =>
        columns.Count > 0 ? columns : Schema.Columns.Select(column => column.Name);

    private HashSet<int> IndexesOf(IEnumerable<string> columns)
    {
        var indexes = columns.Select(Schema.IndexOf).ToHashSet();
        if (indexes.Count == 0)
            throw new ArgumentException("Name at least one column.", nameof(columns));
        return indexes;
    }

    private StyledTableBuilder AddSummaries(ColumnNames columns, IReadOnlyList<Stat> stats, bool isGrand)
    {
        var added = IndexesOf(columns)
            .SelectMany(column =>
                Stat.Checked(stats, Schema.Columns[column]).Select(stat => new SummarySpec(column, stat, isGrand))
            );
        return new(_spec with { Summaries = [.. _spec.Summaries, .. added] });
    }

    private StyledTableBuilder AddCellNote(string column, CellNote note) =>
        Change([column], spec => spec with { CellNotes = [.. spec.CellNotes, note] });

    private StyledTableBuilder Change(IEnumerable<string> columns, Func<ColumnSpec, ColumnSpec> change)
    {
        ColumnSpec[] changed = [.. _spec.Columns];
        foreach (var index in IndexesOf(columns))
            changed[index] = change(changed[index]);
        return new(_spec with { Columns = changed });
    }
}
