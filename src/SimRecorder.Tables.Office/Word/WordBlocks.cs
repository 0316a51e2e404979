namespace SimRecorder.Tables;

/// <summary>
/// Cuts a table's body into blocks of rows that Word is to keep on one page. Word cannot repeat a key where it breaks
/// a page, so it may break only between blocks, and each block starts with its keys.
/// </summary>
internal static class WordBlocks
{
    /// <param name="fit">The table.</param>
    /// <param name="plan">How it is set.</param>
    /// <param name="keys">What its rows continue.</param>
    /// <param name="pageLines">How many lines certainly fit on a page.</param>
    public static IEnumerable<(int Start, int End)> Of(PageFit fit, PagePlan plan, RowKeys keys, double pageLines)
    {
        var layout = fit.Layout;
        var room =
            pageLines - layout.Title.Count - Enumerable.Range(0, layout.HeaderRows).Sum(row => fit.LinesIn(row, plan));
        bool NeedsRowAbove(int row) => keys.StaysWithNext(row - 1) || keys.Above(row).Count > 0;

        var start = layout.HeaderRows;
        while (start < layout.RowCount)
        {
            var end = start + 1;
            var lines = fit.LinesIn(start, plan);
            while (end < layout.RowCount && NeedsRowAbove(end))
            {
                lines += fit.LinesIn(end, plan);
                if (lines > room)
                {
                    end = BestEnd(keys, start, end);
                    break;
                }

                end++;
            }

            yield return (start, end);
            start = end;
        }
    }

    // In the later half of the block, the last place that cuts the fewest groups.
    private static int BestEnd(RowKeys keys, int start, int latest)
    {
        var earliest = (start + latest + 1) / 2;
        var ends = Enumerable.Range(earliest, latest - earliest + 1).Reverse();
        return ends.MinBy(end => (keys.StaysWithNext(end - 1), keys.Above(end).Count));
    }
}
