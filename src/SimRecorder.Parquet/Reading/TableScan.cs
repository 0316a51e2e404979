namespace SimRecorder;

/// <summary>One pass over some columns of some files, which are decoded on all cores, ahead of their use.</summary>
internal sealed class TableScan(Schema columns) : IDisposable
{
    private readonly List<FileScan> _open = [];
    private readonly IEnumerator<ColumnCells[]> _rooms = ReadAhead
        .Rooms(() => columns.Columns.Select(_ => new ColumnCells()).ToArray())
        .GetEnumerator();

    public static IEnumerable<RowBatch> Read(IEnumerable<RowGroups> files, Schema columns)
    {
        using var scan = new TableScan(columns);
        foreach (var batch in ReadAhead.InOrder(files.Where(groups => groups.Numbers.Length > 0).SelectMany(scan.Plan)))
            yield return batch;
    }

    public void Dispose()
    {
        _open.ForEach(file => file.Dispose());
        _rooms.Dispose();
    }

    private IEnumerable<Pending<RowBatch>> Plan(RowGroups groups)
    {
        CloseFinished();
        _open.Add(new FileScan(groups.File, columns));
        return _open[^1].Batches(groups.Numbers, NextCells);
    }

    private void CloseFinished()
    {
        foreach (var file in _open.FindAll(file => file.IsIdle))
        {
            _open.Remove(file);
            file.Dispose();
        }
    }

    private ColumnCells[] NextCells()
    {
        _rooms.MoveNext();
        return _rooms.Current;
    }
}
