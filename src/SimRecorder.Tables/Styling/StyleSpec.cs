namespace SimRecorder.Tables;

/// <summary>
/// Everything that a styled table's builder has been told. Columns are known by their position in the data.
/// </summary>
internal sealed record StyleSpec(Recording Data, TableOptions Options, ColumnSpec[] Columns)
{
    public (Content Title, Content? Subtitle, TextAlignment Alignment)? Header { get; init; }

    public SpannerSpec[] Spanners { get; init; } = [];

    public int? Stub { get; init; }

    public Content? Stubhead { get; init; }

    public (int Column, double Indent, bool FullWidth)? RowGroups { get; init; }

    public Content[] SourceNotes { get; init; } = [];

    public SummarySpec[] Summaries { get; init; } = [];

    public bool IsShown(int column) => !Columns[column].IsHidden && column != RowGroups?.Column;

    public bool NeedsStub() =>
        Stubhead is not null || Columns.SelectMany(column => column.CellNotes).Any(note => note.Row is null);
}

internal sealed record ColumnSpec(SchemaColumn Source)
{
    public Content? Label { get; init; }

    public TextAlignment? AskedAlignment { get; init; }

    public bool AlignsDecimals { get; init; }

    public TextAlignment Alignment => AskedAlignment ?? (AlignsDecimals ? TextAlignment.Center : TextAlignment.Left);

    public double? Width { get; init; }

    public bool IsHidden { get; init; }

    public BodyStyle? Style { get; init; }

    public Func<object?, BodyStyle?>? Condition { get; init; }

    public Func<Content, TableOptions, Content>[] Formatters { get; init; } = [];

    /// <summary>Whether a formatter takes only the column's own type, which a mean may not be of.</summary>
    public bool FormatsOwnType { get; init; }

    public Content[] HeadingNotes { get; init; } = [];

    public CellNote[] CellNotes { get; init; } = [];

    public Content Heading(TableOptions options) => Label ?? options.LabelOf(Source) ?? Source.Name;

    public Content Format(object? value, TableOptions options)
    {
        var content = Content.Of(value);
        foreach (var formatter in Formatters)
            content = formatter(content, options);
        return content;
    }
}

/// <summary>One statistic of one column, for each row group or else for all rows.</summary>
internal sealed record SummarySpec(int Column, Stat Stat, bool IsGrand);

/// <summary>A note for a row of the data, or else for the rows with a value in the stub.</summary>
internal sealed record CellNote(Content Note, int? Row, object? StubValue);

internal sealed record SpannerSpec(Content Label, int Level, HashSet<int> Columns)
{
    public Content[] Notes { get; init; } = [];

    public SpannerSpec WithNote(Content note) => this with { Notes = [.. Notes, note] };

    /// <summary>Spanners may share columns only on different levels, and with one inside the other.</summary>
    public bool ClashesWith(SpannerSpec other)
    {
        if (!Columns.Overlaps(other.Columns))
            return false;
        var areNested = Columns.IsSubsetOf(other.Columns) || Columns.IsSupersetOf(other.Columns);
        return Level == other.Level || !areNested;
    }
}
