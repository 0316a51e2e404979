namespace SimRecorder.Tables;

/// <summary>Turns a styled table's settings and data into cells.</summary>
internal sealed class StyledGrid(StyleSpec spec)
{
    private static readonly CellStyle HeadingStyle = new()
    {
        Bold = true,
        VerticalAlignment = VerticalPlacement.Bottom,
    };
    private static readonly CellStyle SpannerStyle = HeadingStyle with { BottomBorder = true, Merge = true };

    // Positions in the data, in rising order.
    private readonly int[] _shown = [.. Enumerable.Range(0, spec.Columns.Length).Where(spec.IsShown)];

    public TableParts Build()
    {
        if (_shown.Length == 0)
            throw new InvalidOperationException("Every column is hidden. Leave one to show.");
        if (spec.Stub is null && spec.NeedsStub())
        {
            throw new InvalidOperationException(
                "Stubhead and FootnoteOnStubRows need a stub. Name its column with Stub."
            );
        }

        List<Cell[]> header = [.. SpannerRows(), Array.ConvertAll(_shown, Heading)];
        CellGrid.CheckSize(header.Count + spec.Data.RowCount, _shown.Length);
        var body = new StyledBody(spec, _shown);
        var footer = body.GrandSummaryRows().ToList();
        return new TableParts(header.Concat(body.Rows()).Concat(footer))
        {
            FooterRows = footer.Count,
            ColumnWidths = Widths(),
            Footnotes = body.Notes(),
            HeaderRows = header.Count,
            Title = spec.Header?.Title,
            Subtitle = spec.Header?.Subtitle,
            TitleAlignment = spec.Header?.Alignment ?? TextAlignment.Center,
            SourceNotes = spec.SourceNotes,
            Options = spec.Options,
        };
    }

    private static Content Noted(Content content, IEnumerable<Content> notes) =>
        notes.Distinct().Aggregate(content, (noted, note) => Content.Annotated(noted, note));

    private Dictionary<int, double> Widths()
    {
        var widths = _shown.Select((index, place) => (Place: place, spec.Columns[index].Width));
        return widths
            .Where(column => column.Width is not null)
            .ToDictionary(column => column.Place, column => column.Width!.Value);
    }

    private IEnumerable<Cell[]> SpannerRows()
    {
        var levels = spec.Spanners.Select(spanner => spanner.Level).Distinct().OrderDescending().ToList();
        var skipsLevel = levels.Count > 0 && levels[0] != levels.Count;
        if (skipsLevel)
        {
            throw new InvalidOperationException(
                $"The spanners are on levels {string.Join(", ", levels.Order())}. "
                    + "Number the levels from 1, without a gap."
            );
        }

        return levels.Select(SpannerRow).Where(row => Array.Exists(row, cell => cell != Cell.Empty));
    }

    private Cell[] SpannerRow(int level)
    {
        var row = Array.ConvertAll(_shown, _ => Cell.Empty);
        foreach (var (index, spanner) in spec.Spanners.Index())
        {
            if (spanner.Level != level)
                continue;
            var cell = new Cell(Noted(spanner.Label, spanner.Notes), SpannerStyle with { MergeGroup = index });
            foreach (var column in spanner.Columns)
            {
                var place = Array.BinarySearch(_shown, column);
                if (place >= 0)
                    row[place] = cell;
            }
        }

        return row;
    }

    private Cell Heading(int index)
    {
        var column = spec.Columns[index];
        var label = index == spec.Stub ? spec.Stubhead : column.Heading(spec.Options);
        var heading = label is null ? Content.Empty : Noted(label, column.HeadingNotes);
        return new Cell(heading, HeadingStyle with { Alignment = column.Alignment });
    }
}
