namespace SimRecorder;

/// <summary>The choices that need the finished row: whether it has changed, and whether it is a duplicate.</summary>
internal sealed record RowSelector(ChangeFilter? Changes, DuplicateGuard? Duplicates)
{
    /// <summary>Null unless changes are recorded over time.</summary>
    public Roster? Roster { get; init; }

    /// <summary>For a recorder without a time, has the next row of a key be its first.</summary>
    public void Forget(RowBuffer keys) => Changes!.Remove(Changes.SeriesOf(keys, 0, 1)[0]);

    /// <summary>Without a key, each agent would be compared with the one before it, and rows lost.</summary>
    public void CheckObjectsInCall(long count)
    {
        if (count > 1 && Changes is { HasKeys: false })
        {
            throw new InvalidOperationException(
                "OnChange compares each object with its own last row, "
                    + "and without a key it cannot tell several objects apart. Add WithKey."
            );
        }
    }

    /// <summary>
    /// Takes back the rows from this one on that are not wanted. After an exception, those chosen before it remain.
    /// </summary>
    /// <param name="target">The rows.</param>
    /// <param name="marks">One for each of them, if there is a roster.</param>
    /// <param name="start">The first to choose from.</param>
    /// <param name="force">Whether a row is wanted even if it has not changed.</param>
    public void Apply(ProjectionTarget target, Span<Mark> marks, int start, bool force)
    {
        if (Roster is null)
        {
            Choose(target, marks, start, force);
            return;
        }

        lock (Roster.Lock)
            Choose(target, marks, start, force);
    }

    private void Choose(ProjectionTarget target, Span<Mark> marks, int start, bool force)
    {
        var rows = target.Rows;
        var end = target.Row;
        target.Row = start;

        // Rows only move towards the start, so those still to come stay as they are.
        var numbers = Changes is null ? default : Changes.SeriesOf(rows, start, end - start);
        for (var row = start; row < end; row++)
        {
            var series = Changes is null ? 0 : numbers[row - start];
            var isWanted = Changes is null || force || Changes.Differs(series, rows, row);
            if (isWanted)
            {
                Duplicates?.Admit(rows, row);
                Changes?.Remember(series, rows, row);
            }

            var wasAway = Roster?.See(series, rows, row) ?? false;
            if (isWanted)
            {
                if (row != target.Row)
                    rows.CopyRow(row, rows, target.Row);
                target.Row++;
            }
            else if (wasAway)
            {
                // All rows of a call have its time, which is their first cell.
                for (var column = 1; column < rows.Columns.Length; column++)
                    Changes!.Last.Columns[column].CopyCell(series, rows.Columns[column], target.Row);
                marks[target.Row++] = Mark.Back;
            }
        }
    }
}
