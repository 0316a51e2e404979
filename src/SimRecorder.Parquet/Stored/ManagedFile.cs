using System.Runtime.InteropServices;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Physical = Parquet.Meta.Type;

namespace SimRecorder;

/// <summary>A file as Parquet.Net reads it, for platforms on which the native library cannot load.</summary>
internal sealed class ManagedFile : StoredFile
{
    private readonly Stream _stream;

    // The views share the stream and its position.
    private readonly Lock _reading = new();
    private readonly ParquetReader _footer;
    private View? _stored;
    private View? _widened;

    /// <param name="stream">Stays the caller's.</param>
    public ManagedFile(Synchronously.File stream)
    {
        _stream = stream;
        FooterTrial.Run(stream);
        _footer = ReadFooter();
        Columns = [.. TopLevel(_footer)];
        Groups = [.. _footer.Metadata!.RowGroups.Select(group => new StoredGroup(group.NumRows, group.TotalByteSize))];
    }

    public override IReadOnlyList<SchemaElement> Columns { get; }

    public override IReadOnlyDictionary<string, string> Metadata => _footer.CustomMetadata;

    public override string CreatedBy => _footer.Metadata!.CreatedBy ?? "";

    public override IReadOnlyList<StoredGroup> Groups { get; }

    public override long RowCount => _footer.Metadata!.NumRows;

    public override (object Least, object Greatest)? Bounds(int group, int column)
    {
        var statistics = _footer.Metadata!.ColumnOrders is null ? null : ChunkOf(group, column)?.Statistics;
        var least = Number(statistics?.MinValue, Columns[column].Type);
        var greatest = Number(statistics?.MaxValue, Columns[column].Type);
        return least is null || greatest is null ? null : (least, greatest);
    }

    public override long PageBytes(int group, int column) => ChunkOf(group, column)!.TotalCompressedSize;

    public override StoredChunk OpenChunk(int group, int column)
    {
        var chunk = ChunkOf(group, column);
        CheckLength(group, chunk?.NumValues);
        ManagedLimits.Check(chunk!);
        return new ManagedChunk(this, group, Columns[column].Name, checked((int)chunk!.NumValues))
        {
            IsWidened = chunk.Type == Physical.INT32 && ManagedLimits.IsDeltaPacked(chunk),
        };
    }

    /// <summary>Reads a whole chunk: the values that are present, and a level per row that is 0 for a null.</summary>
    public void Read<T>(int group, string column, T[] values, int[] levels, bool isWidened)
        where T : struct
    {
        lock (_reading)
        {
            var view = isWidened
                ? _widened ??= new(ReadFooter(), widens: true)
                : _stored ??= new(ReadFooter(), widens: false);
            view.Read(group, column, values, levels);
        }
    }

    // The readers own nothing, as the stream stays the caller's.
    public override void Dispose() { }

    // The schema is a tree laid out depth first, below one root.
    private static IEnumerable<SchemaElement> TopLevel(ParquetReader reader)
    {
        var descendants = 0;
        foreach (var element in reader.Metadata!.Schema.Skip(1))
        {
            if (descendants == 0)
                yield return element;
            else
                descendants--;
            descendants += element.NumChildren ?? 0;
        }
    }

    private static object? Number(byte[]? bytes, Physical? type) =>
        (type, bytes?.Length) switch
        {
            (Physical.INT32, sizeof(int)) => MemoryMarshal.Read<int>(bytes),
            (Physical.INT64, sizeof(long)) => MemoryMarshal.Read<long>(bytes),
            (Physical.FLOAT, sizeof(float)) => MemoryMarshal.Read<float>(bytes),
            (Physical.DOUBLE, sizeof(double)) => MemoryMarshal.Read<double>(bytes),
            _ => null,
        };

    private ParquetReader ReadFooter() => Synchronously.Run(() => ParquetReader.CreateAsync(_stream));

    // Without nested columns, a chunk is at the position of its column.
    private ColumnMetaData? ChunkOf(int group, int column)
    {
        var chunks = _footer.Metadata!.RowGroups[group].Columns;
        return chunks.Skip(column).Concat(chunks).FirstOrDefault(IsOfColumn)?.MetaData;

        bool IsOfColumn(ColumnChunk chunk) =>
            chunk.MetaData?.PathInSchema is [var name] && name == Columns[column].Name;
    }

    /// <summary>
    /// A reader whose footer has been edited, so that it hands over values as they are stored. With the annotations it
    /// takes clock readings for local time, rounds long decimals, and garbles some text.
    /// </summary>
    private sealed class View
    {
        private readonly ParquetReader _reader;
        private readonly Dictionary<string, DataField> _fields;

        public View(ParquetReader reader, bool widens)
        {
            foreach (var element in TopLevel(reader).Where(element => element.Type is not null))
            {
                element.LogicalType = null;
                element.ConvertedType = null;
                if (widens && element.Type == Physical.INT32)
                    element.Type = Physical.INT64;
            }

            foreach (var chunk in reader.Metadata!.RowGroups.SelectMany(group => group.Columns))
            {
                chunk.MetaData?.Statistics = null;

                // Some writers put 0 for no dictionary.
                if (chunk.MetaData?.DictionaryPageOffset == 0)
                    chunk.MetaData.DictionaryPageOffset = null;
            }

            _reader = reader;
            _fields = reader.Schema.Fields.OfType<DataField>().ToDictionary(field => field.Name);
        }

        public void Read<T>(int group, string column, T[] values, int[] levels)
            where T : struct
        {
            var field = _fields[column];
            Memory<int>? storedLevels = null;
            if (field.IsNullable)
                storedLevels = levels;
            else
                Array.Fill(levels, 1);

            var groupReader = _reader.OpenRowGroupReader(group);
            Synchronously.Run(() => groupReader.ReadRawAsync(field, values.AsMemory(), storedLevels, null).AsTask());
        }
    }
}
