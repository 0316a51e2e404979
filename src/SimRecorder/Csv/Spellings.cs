using System.Numerics;
using System.Runtime.CompilerServices;
using CsvHelper;

namespace SimRecorder;

/// <summary>
/// How each type's cells are written. Structs, so that each gets a loop of its own with these inlined.
/// </summary>
internal static class Spellings
{
    public interface ISpelling<T>
    {
        bool IsKnown(T value, out EncodedCell cell);

        void Write(CsvWriter writer, T value, ColumnBuffer column, int row);

        /// <returns>The length, or 0 for a value that only <see cref="Write"/> can spell.</returns>
        static virtual int Spell(T value, Span<byte> target) => 0;

        /// <summary>Whether a value takes the cell of the row before, as the time of a small population does.</summary>
        static virtual bool Repeats(T value, T previous) => false;
    }

    public readonly struct Plain<T> : ISpelling<T>
        where T : IUtf8SpanFormattable
    {
        public bool IsKnown(T value, out EncodedCell cell) => Unknown(out cell);

        public void Write(CsvWriter writer, T value, ColumnBuffer column, int row) => writer.WriteField(value);
    }

    public readonly struct ZoneFree : ISpelling<DateTime>
    {
        public bool IsKnown(DateTime value, out EncodedCell cell) => Unknown(out cell);

        public void Write(CsvWriter writer, DateTime value, ColumnBuffer column, int row) =>
            writer.WriteField(ScalarType.WithoutLocalZone(value));
    }

    public readonly struct DoubleBits(RepeatedCells<long> known) : ISpelling<long>
    {
        public bool IsKnown(long value, out EncodedCell cell) => known.TryFind(value, out cell);

        public void Write(CsvWriter writer, long value, ColumnBuffer column, int row) =>
            writer.WriteField(BitConverter.Int64BitsToDouble(value));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Spell(long value, Span<byte> target) =>
            NumberBytes.Spell(BitConverter.Int64BitsToDouble(value), target);
    }

    public readonly struct Integer<T>(EncodedCell[] known) : ISpelling<T>
        where T : IBinaryInteger<T>
    {
        public bool IsKnown(T value, out EncodedCell cell) => LookUp(known, ulong.CreateTruncating(value), out cell);

        public void Write(CsvWriter writer, T value, ColumnBuffer column, int row) => writer.WriteField(value);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Spell(T value, Span<byte> target) => NumberBytes.Spell(long.CreateSaturating(value), target);

        public static bool Repeats(T value, T previous) => value == previous;
    }

    public readonly struct Named<T>(EncodedCell[] known) : ISpelling<T>
        where T : IBinaryInteger<T>
    {
        public bool IsKnown(T value, out EncodedCell cell) => LookUp(known, ulong.CreateTruncating(value), out cell);

        public void Write(CsvWriter writer, T value, ColumnBuffer column, int row) =>
            writer.WriteField(column.Format(row));
    }

    private static bool Unknown(out EncodedCell cell) => LookUp([], 0, out cell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool LookUp(ReadOnlySpan<EncodedCell> known, ulong index, out EncodedCell cell)
    {
        var isKnown = index < (ulong)known.Length;
        cell = isKnown ? known[(int)index] : default;
        return isKnown;
    }
}
