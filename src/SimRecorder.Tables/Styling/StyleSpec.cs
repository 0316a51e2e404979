namespace SimRecorder.Tables;

/// <summary>Everything that a styled table's builder has been told. Columns are known by their position in the data.</summary>
internal sealed record StyleSpec(Recording Data, TableOptions Options, ColumnSpec[] Columns)
{
    public (Content Title, Content? Subtitle, TextAlignment Alignment)? Header { get; init; }

    public SpannerSpec[] Spanners { get; init; } = [];

    public int? Stub { get; init; }

    public Content? Stubhead { get; init; }

    public (int Column, double Indent, bool FullWidth)? RowGroups { get; init; }

    public Content[] SourceNotes { get; init; } = [];
}

internal sealed record ColumnSpec(SchemaColumn Source)
{
    public Content? Label { get; init; }

    public TextAlignment Alignment { get; init; }

    public bool IsHidden { get; init; }

    public BodyStyle? Style { get; init; }

    public Func<object?, BodyStyle?>? Condition { get; init; }

    public Func<Content, TableOptions, Content>[] Formatters { get; init; } = [];

    public Content[] HeadingNotes { get; init; } = [];

    /// <summary>Each for a row of the data, or else for the rows with a stub value.</summary>
    public (int? Row, object? Stub, Content Note)[] CellNotes { get; init; } = [];

    public Content Heading(TableOptions options) => Label ?? (options.UseLabels ? Source.Label : null) ?? Source.Name;
}

internal sealed record SpannerSpec(Content Label, int Level, HashSet<int> Columns)
{
    public Content[] Notes { get; init; } = [];
}
