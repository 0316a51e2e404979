namespace SimRecorder;

/// <summary>Reads a column that is stored as numbers, converts them, and puts each in its row.</summary>
/// <param name="convert">Null when the two types are one.</param>
internal sealed class ValueDecoder<TStored, T>(Func<TStored, T>? convert) : ColumnDecoder
    where TStored : unmanaged
{
    public override Type Type => typeof(T);

    public override ColumnBuffer Read(StoredChunk chunk, int rows, SchemaColumn column, ColumnCells cells)
    {
        var values = cells.Values<T>(rows);
        var stored = convert is null && values is TStored[] same ? same : cells.Stored<TStored>(rows);
        var levels = cells.Levels(rows);
        var present = chunk.Read(stored.AsSpan(0, rows), levels);
        if (convert is not null)
        {
            for (var i = 0; i < present; i++)
                values[i] = convert(stored[i]);
        }

        ColumnCells.SpreadOverRows(values, present, levels);
        return column.Scalar.Wrap(column, values, present < rows ? cells.NullFlags(levels) : null);
    }

    public override bool TryDecodeBound(object bound, ColumnBuffer target, int row)
    {
        if (bound is not TStored stored || stored is double.NaN or float.NaN)
            return false;
        target.FillBoxed(convert is null ? stored : convert(stored), row, 1);
        return true;
    }
}
