using System.Runtime.InteropServices;
using Parquet.Meta;
using ParquetSharp;

namespace SimRecorder;

/// <summary>Reads a column chunk with ParquetSharp, which gives at most one page a call.</summary>
internal sealed class NativeChunk(ParquetSharp.ColumnReader reader, SchemaElement column) : StoredChunk
{
    // The library reports an empty page as it does the end of the chunk.
    private const int MostEmptyPages = 1000;

    // Few rows stay in the cache, and many share more of their entries.
    private const int FewestRowsToCode = 1 << 12;
    private const int MostRowsToCode = 1 << 17;
    private const int WantedRowsPerEntry = 16;

    private const int JulianDayOf1970 = 2_440_588;

    private readonly bool _hasLevels = column.RepetitionType != FieldRepetitionType.REQUIRED;
    private int _rowsToCode = FewestRowsToCode;

    public override int Read<T>(Span<T> values, Span<short> levels)
    {
        if (typeof(T) == typeof(DateTime))
            return ReadTimes(MemoryMarshal.Cast<T, DateTime>(values), levels);
        var present = 0;
        while (!levels.IsEmpty)
        {
            var rows = ReadFromPage(values[present..], levels, out var found);
            levels = levels[rows..];
            present += found;
        }

        return present;
    }

    public override int ReadCodes(Span<int> codes, Span<short> levels, AddEntry add)
    {
        var present = 0;
        while (!levels.IsEmpty)
        {
            var wanted = Math.Min(levels.Length, _rowsToCode);
            using var room = new Scratch<ByteArray>(wanted);
            var values = room.Span;
            var rows = ReadPlaces(values, levels[..wanted], out var found);
            var entries = SharedPlaces.Code(values[..found], codes[present..], add);
            if (entries * WantedRowsPerEntry > found)
                _rowsToCode = Math.Min(4 * _rowsToCode, MostRowsToCode);
            levels = levels[rows..];
            present += found;
        }

        return present;
    }

    public override void Dispose() => reader.Dispose();

    private static DateTime ToTime(Int96 stored)
    {
        var nanoseconds = ((long)stored.B << 32) | (uint)stored.A;
        var days = checked(((long)stored.C - JulianDayOf1970) * TimeSpan.TicksPerDay);
        return DateTime.UnixEpoch.AddTicks(days).AddTicks(nanoseconds / TimeSpan.NanosecondsPerTick);
    }

    private int ReadTimes(Span<DateTime> times, Span<short> levels)
    {
        using var room = new Scratch<Int96>(times.Length);
        var stored = room.Span;
        var present = Read(stored, levels);
        for (var i = 0; i < present; i++)
            times[i] = ToTime(stored[i]);
        return present;
    }

    // The bytes stay in the library's memory, until the next call.
    private int ReadPlaces(Span<ByteArray> values, Span<short> levels, out int found)
    {
        if (reader is ColumnReader<ByteArray>)
            return ReadFromPage(values, levels, out found);

        using var room = new Scratch<FixedLenByteArray>(levels.Length);
        var starts = room.Span;
        var rows = ReadFromPage(starts, levels, out found);
        for (var i = 0; i < found; i++)
            values[i] = new ByteArray(starts[i].Pointer, column.TypeLength!.Value);
        return rows;
    }

    /// <returns>The number of rows, which is at least one.</returns>
    private int ReadFromPage<T>(Span<T> values, Span<short> levels, out int found)
        where T : unmanaged
    {
        var typed = (ColumnReader<T>)reader;
        for (var page = 0; page < MostEmptyPages; page++)
        {
            var rows = (int)typed.ReadBatch(levels.Length, _hasLevels ? levels : [], [], values, out var valuesRead);
            found = (int)valuesRead;
            if (found != (_hasLevels ? rows - levels[..rows].Count((short)0) : rows))
                throw new InvalidDataException("A page has fewer values than it says.");
            if (rows > 0)
                return rows;
        }

        throw new InvalidDataException("It ends before its row group does.");
    }
}
