using Microsoft.Data.Analysis;

namespace SimRecorder;

/// <summary>Copies a frame into a recording.</summary>
internal static class FrameReader
{
    private delegate (Array Values, bool[]? Nulls) ReadCells(long start, int count);

    public static Recording Read(DataFrame frame, Func<DataFrameColumn, SchemaColumn?> originOf)
    {
        var schema = new Schema(Describe(frame, originOf));
        var batchRows = RowBuffer.BatchCapacity(schema);
        var readers = frame.Columns.Select(column => ReaderFor(column, batchRows)).ToList();
        return Recording.FromBatches(schema, Batches(schema, readers, frame.Rows.Count, batchRows));
    }

    private static IEnumerable<SchemaColumn> Describe(DataFrame frame, Func<DataFrameColumn, SchemaColumn?> originOf)
    {
        var hasTime = false;
        foreach (var column in frame.Columns)
        {
            var origin = originOf(column);
            var role = origin?.Role ?? ColumnRole.Value;

            // A frame put together from two recordings has two times.
            if (role == ColumnRole.Time && hasTime)
                role = ColumnRole.Value;
            hasTime |= role == ColumnRole.Time;
            var isNullable = column.NullCount > 0;
            yield return new SchemaColumn(column.Name, column.DataType, role, origin?.Label, isNullable, origin?.Levels)
            {
                Metadata = origin?.Metadata ?? new Dictionary<string, string>(),
            };
        }
    }

    private static IEnumerable<RowBatch> Batches(Schema schema, List<ReadCells> readers, long rowCount, int batchRows)
    {
        for (var start = 0L; start < rowCount; start += batchRows)
        {
            var count = (int)Math.Min(batchRows, rowCount - start);
            var cells = readers.ConvertAll(read => read(start, count));
            var values = cells.ConvertAll(column => column.Values);
            var nulls = cells.ConvertAll(column => column.Nulls);
            yield return new RowBatch(schema, count, values, nulls);
        }
    }

    private static ReadCells ReaderFor(DataFrameColumn column, int batchRows) =>
        column switch
        {
            StringDataFrameColumn or ArrowStringDataFrameColumn => Text(column, batchRows),
            PrimitiveDataFrameColumn<bool> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<char> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<sbyte> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<byte> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<short> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<ushort> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<int> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<uint> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<long> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<ulong> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<float> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<double> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<decimal> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<Guid> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<DateTime> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<DateTimeOffset> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<DateOnly> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<TimeOnly> typed => Primitive(typed, batchRows),
            PrimitiveDataFrameColumn<TimeSpan> typed => Primitive(typed, batchRows),
            _ => throw new ArgumentException(
                $"Column '{column.Name}' holds {column.DataType.Name}, which cannot be read from a frame. "
                    + "Remove it, or turn it into text."
            ),
        };

    private static ReadCells Text(DataFrameColumn column, int batchRows)
    {
        var values = new string?[batchRows];
        return (start, count) =>
        {
            for (var row = 0; row < count; row++)
                values[row] = (string?)column[start + row];
            return (values, null);
        };
    }

    private static ReadCells Primitive<T>(PrimitiveDataFrameColumn<T> column, int batchRows)
        where T : unmanaged
    {
        var values = new T[batchRows];
        var nulls = column.NullCount > 0 ? new bool[batchRows] : null;
        return (start, count) =>
        {
            for (var row = 0; row < count; row++)
            {
                var cell = column[start + row];
                values[row] = cell.GetValueOrDefault();
                nulls?[row] = cell is null;
            }

            return (values, nulls);
        };
    }
}
