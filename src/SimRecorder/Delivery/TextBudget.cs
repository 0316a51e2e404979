namespace SimRecorder;

/// <summary>
/// Ends a batch early if its text is long. The length is known only once rows are written, so the batch takes a few at
/// a time, and the recorder's own loop needs no check.
/// </summary>
internal sealed class TextBudget
{
    private const int MostCharacters = 1 << 19;
    private const int MostRowsAtOnce = 1024;

    private int _rowsAtOnce = 1;

    // To look at a text costs more than to record it, so few are measured until some have proved long.
    private int _stride = 67;
    private int _measuredRows;
    private long _characters;

    public void Begin(SharedBatch batch)
    {
        (_measuredRows, _characters) = (0, 0);
        batch.Limit = Math.Min(batch.Rows.Capacity, _rowsAtOnce);
    }

    /// <summary>Raises the limit that a batch has reached, unless it is full.</summary>
    public bool TryMakeRoom(SharedBatch batch)
    {
        var rows = batch.Row - _measuredRows;
        var added = batch.Rows.TextLength(_measuredRows, rows, _stride);
        (_measuredRows, _characters) = (batch.Row, _characters + added);
        var fitting = (long)MostCharacters * rows / Math.Max(1, added);
        _rowsAtOnce = (int)Math.Clamp(fitting, 1, Math.Min(2 * _rowsAtOnce, MostRowsAtOnce));
        if (_characters < MostCharacters)
            batch.Limit = Math.Min(batch.Rows.Capacity, batch.Row + _rowsAtOnce);
        else
            _stride = 1;
        return batch.FreeRows > 0;
    }
}
