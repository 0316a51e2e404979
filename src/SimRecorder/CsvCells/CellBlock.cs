using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>Consecutive rows of a file, split into cells and kept by column. It is filled again and again.</summary>
internal sealed class CellBlock(int fieldCount)
{
    private const int MostRows = 10_000;

    // Long text must not make a block large.
    private const int MostBytes = 1 << 20;

    public CellList[] Columns { get; } = [.. Enumerable.Range(0, fieldCount).Select(_ => new CellList())];

    public int RowCount => Places.Count;

    /// <summary>For rows that came from <see cref="Fill"/>, where each was.</summary>
    public List<RowPlace> Places { get; } = [];

    /// <summary>Whether it may not be the last.</summary>
    public bool IsFull { get; private set; }

    /// <summary>All the rows. A block stays as it is while <see cref="ReadAhead"/> may be using it.</summary>
    public static IEnumerable<CellBlock> Split(CsvRecords records, CsvLayout layout) =>
        ReadAhead.Rooms(() => new CellBlock(layout.Names.Length)).TakeWhile(block => block.Fill(records));

    /// <summary>Takes the next rows.</summary>
    /// <param name="records">Their source.</param>
    /// <param name="takesAll">Whether to go on to their end, however many they are.</param>
    /// <returns>False if there are none.</returns>
    public bool Fill(CsvRecords records, bool takesAll = false)
    {
        foreach (var cells in Columns)
            cells.Reset();
        Places.Clear();
        IsFull = false;
        for (var bytes = 0; !IsFull && records.ReadRow(); )
        {
            Add(records);
            bytes += Math.Max(records.Bytes, Columns.Length);
            IsFull = !takesAll && (Places.Count == MostRows || bytes >= MostBytes);
        }

        return RowCount > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(CsvRecords record)
    {
        var columns = Columns;
        if (record.HasQuotes)
        {
            for (var field = 0; field < columns.Length; field++)
                columns[field].Add(record.Utf8(field), record.IsQuoted(field));
            Places.Add(new RowPlace(record.Line, record.Utf8(0).IsEmpty));
            return;
        }

        for (var field = 0; field < columns.Length; field++)
            columns[field].Add(record.Unquoted(field), isQuoted: false);
        Places.Add(new RowPlace(record.Line, record.Unquoted(0).IsEmpty));
    }
}

/// <param name="Line">The line on which a row starts.</param>
/// <param name="IsUnlabelled">Whether its first cell is empty.</param>
internal readonly record struct RowPlace(long Line, bool IsUnlabelled);
