namespace SimRecorder;

/// <summary>
/// The departures of a recorder that has a clock and no <c>OnChange</c>. Its rows show who was passed, so it follows no
/// key but to say once that it fails the recorder's condition.
/// </summary>
internal sealed class ClockedDepartures(Schema schema, bool hasCondition) : Departures(schema)
{
    private readonly int[] _keyColumns = schema.IndexesOf(ColumnRole.Key);
    private readonly KeySet? _withRows = hasCondition ? new(schema, schema.IndexesOf(ColumnRole.Key)) : null;
    private readonly RowBuffer _lastKey = new(schema, 1);
    private volatile bool _mayHaveMembers;

    public override void EndTime(Turnout round)
    {
        if (!IsEmptied(round))
            return;

        Queue.Add(Mark.Empty, Now, _lastKey, 0);
        _mayHaveMembers = false;
    }

    public override void SeeRows(RowBuffer rows, int start, int count)
    {
        for (var row = start; _withRows is not null && row < start + count; row++)
            _withRows.Add(rows, row);
        foreach (var column in _keyColumns)
            rows.Columns[column].CopyCell(start, _lastKey.Columns[column], 0);
        _mayHaveMembers = true;
    }

    public override void Leave(RowBuffer keys, int count, Leaving how)
    {
        HasForgotten |= how == Leaving.Forgotten;
        for (var row = 0; row < count; row++)
        {
            if (_withRows?.Remove(keys, row) ?? true)
                Queue.Add(Mark.Left, Now, keys, row);
        }
    }

    public override RunTimeline Describe(RunTimeline run, Turnout? last, MarkQueue? pending)
    {
        if (last is { } round && IsEmptied(round))
            pending?.Add(Mark.Empty, Now, _lastKey, 0);

        var mayReturn = HasKeys && (run.Kind == RowKind.Populations || run.Censuses is not null);
        var mayStop = HasKeys && run.Kind == RowKind.Events && !HasForgotten;
        return run with { Doubts = (mayReturn ? Doubts.MayReturn : 0) | (mayStop ? Doubts.MayStop : 0) };
    }

    private bool IsEmptied(Turnout round) => round is { IsListed: true, HasRows: false } && _mayHaveMembers;
}
