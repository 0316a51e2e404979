namespace SimRecorder.Tables;

/// <summary>
/// Cuts a table that no page is wide enough for into panels, each with the columns that name its rows.
/// </summary>
internal static class ColumnPanels
{
    private const double MostShareOfKeys = 0.6;

    /// <param name="layout">The table.</param>
    /// <param name="shareOfPage">How much of a page's width some columns take.</param>
    public static IEnumerable<TableLayout> Of(TableLayout layout, Func<IEnumerable<int>, double> shareOfPage)
    {
        // Where no column is marked as naming the rows, the first is the most likely to.
        var keyCount = Math.Clamp(layout.CountKeyColumns(), 1, layout.ColumnCount - 1);
        while (keyCount > 1 && shareOfPage(Enumerable.Range(0, keyCount)) > MostShareOfKeys)
            keyCount--;

        int[] Columns(int start, int end) =>
            [.. Enumerable.Range(0, keyCount), .. Enumerable.Range(start, end - start)];
        var start = keyCount;
        while (start < layout.ColumnCount)
        {
            var end = start + 1;
            while (end < layout.ColumnCount && shareOfPage(Columns(start, end + 1)) <= 1)
                end++;
            if (end < layout.ColumnCount)
                end = BestEnd(layout, start, end);
            yield return new TableLayout(
                layout,
                Columns(start, end),
                isFirst: start == keyCount,
                isLast: end == layout.ColumnCount
            );
            start = end;
        }
    }

    // In the later half of the panel, the last place that cuts the fewest spanners.
    private static int BestEnd(TableLayout layout, int start, int latest)
    {
        int SpannersCut(int end) => Enumerable.Range(0, layout.HeaderRows).Count(row => layout[row, end].Column < end);
        var earliest = (start + latest + 1) / 2;
        return Enumerable.Range(earliest, latest - earliest + 1).Reverse().MinBy(SpannersCut);
    }
}
