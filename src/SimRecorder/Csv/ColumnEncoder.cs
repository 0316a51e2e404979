using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CsvHelper;
using static SimRecorder.Spellings;

namespace SimRecorder;

/// <summary>
/// Encodes the cells of one column, unboxed, and skips those whose bytes are known already.
/// </summary>
internal abstract class ColumnEncoder
{
    private const int EnumValuesKept = 64;

    /// <param name="column">The column.</param>
    /// <param name="guardFormulas">Whether text gets the formula guard.</param>
    /// <param name="encoded">Where the cells go.</param>
    /// <param name="smallNumbers">Gives the cells for 0, 1, 2 and so on.</param>
    /// <param name="doublesKept">How many cells a column of doubles may keep.</param>
    /// <param name="textsKept">And a column of text.</param>
    public static ColumnEncoder For(
        SchemaColumn column,
        bool guardFormulas,
        EncodedCells encoded,
        Func<EncodedCell[]> smallNumbers,
        int doublesKept,
        int textsKept
    )
    {
        return Type.GetTypeCode(column.Type) switch
        {
            TypeCode.String => new Text(guardFormulas, textsKept),
            TypeCode.Boolean => Booleans(),
            TypeCode.SByte => Whole<sbyte>(),
            TypeCode.Byte => Whole<byte>(),
            TypeCode.Int16 => Whole<short>(),
            TypeCode.UInt16 => Whole<ushort>(),
            TypeCode.Int32 => Whole<int>(),
            TypeCode.UInt32 => Whole<uint>(),
            TypeCode.Int64 => Whole<long>(),
            TypeCode.UInt64 => Whole<ulong>(),
            TypeCode.Single => new Values<float, Plain<float>>(default),
            TypeCode.Double => new Doubles(new RepeatedCells<long>(doublesKept)),
            TypeCode.Decimal => new Values<decimal, Plain<decimal>>(default),
            TypeCode.DateTime => new Values<DateTime, ZoneFree>(default),
            _ when column.Type == typeof(Guid) => new Values<Guid, Plain<Guid>>(default),
            _ when column.Type == typeof(DateTimeOffset) => new Values<DateTimeOffset, Plain<DateTimeOffset>>(default),
            _ when column.Type == typeof(DateOnly) => new Values<DateOnly, Plain<DateOnly>>(default),
            _ when column.Type == typeof(TimeOnly) => new Values<TimeOnly, Plain<TimeOnly>>(default),
            _ => new Text(guardFormulas: false, textsKept),
        };

        ColumnEncoder Booleans()
        {
            var names = encoded.Keep(2, (writer, value) => writer.WriteField(value == 0 ? "false" : "true"));
            return new Values<byte, Named<byte>>(new(names));
        }

        ColumnEncoder Whole<T>()
            where T : struct, IBinaryInteger<T>
        {
            if (!column.Type.IsEnum)
                return new Values<T, Integer<T>>(new(smallNumbers()));
            var levels = column.EnumLevelsOf<T>();
            var names = encoded.Keep(EnumValuesKept, (writer, value) =>
                writer.WriteField(levels.NameOf(T.CreateChecked(value)))
            );
            return new Values<T, Named<T>>(new(names));
        }
    }

    public static void WriteText(CsvWriter writer, string text, bool guardFormulas)
    {
        // Quotes tell empty text from null.
        if (text.Length == 0)
            writer.WriteField(text, CsvQuoting.Always);
        else
            writer.WriteField(guardFormulas ? FormulaGuard.Apply(text) : text);
    }

    /// <summary>
    /// Sets every <paramref name="stride"/>th of the cells, or else writes it and notes its index as a slot.
    /// </summary>
    /// <returns>The number of slots.</returns>
    public abstract int Encode(
        ColumnBuffer column,
        int start,
        int count,
        CsvWriter writer,
        Span<EncodedCell> cells,
        int stride,
        Span<int> slots
    );

    /// <summary>Sets the first cells without CsvHelper, for as long as they are plain numbers.</summary>
    /// <returns>How many it has set, and how many of those were not known.</returns>
    public virtual (int Done, int Spelled) EncodeNumbers(
        ColumnBuffer column,
        int start,
        int count,
        EncodedCells encoded,
        Span<EncodedCell> cells,
        int stride
    ) => (0, 0);

    /// <summary>Whether the rows hold one value, as the time does across a <c>RecordAll</c>.</summary>
    public virtual bool IsConstant(ColumnBuffer column, int start, int count) => false;

    /// <summary>
    /// Offers the cells of the last <see cref="Encode"/>, of which it wrote so many, to be kept for later rows.
    /// </summary>
    public virtual void Learn(
        ColumnBuffer column,
        int start,
        int count,
        ReadOnlySpan<EncodedCell> cells,
        int stride,
        int written,
        EncodedCells encoded
    ) { }

    private class Values<T, TSpelling>(TSpelling spelling) : ColumnEncoder
        where T : struct
        where TSpelling : struct, ISpelling<T>
    {
        public override int Encode(
            ColumnBuffer column,
            int start,
            int count,
            CsvWriter writer,
            Span<EncodedCell> cells,
            int stride,
            Span<int> slots
        )
        {
            var values = column.As<T>().Slice(start, count);
            var nulls = column.Nulls;
            var spell = spelling;
            var written = 0;
            for (var i = 0; i < values.Length; i++)
            {
                if (nulls is not null && nulls[start + i])
                {
                    cells[i * stride] = default;
                }
                else if (!spell.IsKnown(values[i], out cells[i * stride]))
                {
                    spell.Write(writer, values[i], column, start + i);
                    slots[written++] = i * stride;
                }
            }

            return written;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override (int Done, int Spelled) EncodeNumbers(
            ColumnBuffer column,
            int start,
            int count,
            EncodedCells encoded,
            Span<EncodedCell> cells,
            int stride
        )
        {
            var values = column.As<T>().Slice(start, count);
            var nulls = column.Nulls;
            var spell = spelling;
            var room = encoded.Room((count * NumberBytes.Longest) + NumberBytes.Room, out var origin);
            var (done, spelled, used) = (0, 0, 0);
            for (; done < values.Length; done++)
            {
                ref var cell = ref cells[done * stride];
                if (nulls is not null && nulls[start + done])
                {
                    cell = default;
                }
                else if (!spell.IsKnown(values[done], out cell))
                {
                    if (nulls is null && done > 0 && TSpelling.Repeats(values[done], values[done - 1]))
                    {
                        cell = cells[(done - 1) * stride];
                        continue;
                    }

                    var length = TSpelling.Spell(values[done], room[used..]);
                    if (length == 0)
                        break;
                    cell = new EncodedCell(origin + used, length);
                    used += length;
                    spelled++;
                }
            }

            encoded.Advance(used);
            return (done, spelled);
        }

        // By their bytes, because 0.0 equals -0.0.
        public override bool IsConstant(ColumnBuffer column, int start, int count)
        {
            if (column.Nulls is not null)
                return false;
            var allButLast = MemoryMarshal.AsBytes(column.As<T>().Slice(start, count - 1));
            var allButFirst = MemoryMarshal.AsBytes(column.As<T>().Slice(start + 1, count - 1));
            return allButLast.SequenceEqual(allButFirst);
        }
    }

    // Spelling a double costs as much as several other cells. They go by their bits, because 0.0 equals -0.0.
    private sealed class Doubles(RepeatedCells<long> known) : Values<long, DoubleBits>(new(known))
    {
        private readonly RepeatedCells<long> _known = known;

        public override void Learn(
            ColumnBuffer column,
            int start,
            int count,
            ReadOnlySpan<EncodedCell> cells,
            int stride,
            int written,
            EncodedCells encoded
        ) => _known.Learn(column.As<long>().Slice(start, count), cells, stride, written, encoded);
    }

    // Also any type that CsvHelper would spell in another way than we do.
    private sealed class Text(bool guardFormulas, int textsKept) : ColumnEncoder
    {
        private readonly RepeatedCells<string?> _known = new(textsKept);

        // In a loop that does nothing else, the processor fetches many texts from memory at once.
        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private static int Touch(ReadOnlySpan<string?> texts)
        {
            var lengths = 0;
            foreach (var text in texts)
                lengths |= text?.Length ?? 0;
            return lengths;
        }

        public override void Learn(
            ColumnBuffer column,
            int start,
            int count,
            ReadOnlySpan<EncodedCell> cells,
            int stride,
            int written,
            EncodedCells encoded
        )
        {
            if (column is TextBuffer)
                _known.Learn(column.As<string?>().Slice(start, count), cells, stride, written, encoded);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override int Encode(
            ColumnBuffer column,
            int start,
            int count,
            CsvWriter writer,
            Span<EncodedCell> cells,
            int stride,
            Span<int> slots
        )
        {
            var texts = column is TextBuffer ? column.As<string?>().Slice(start, count) : default;
            Touch(texts);
            var written = 0;
            for (var i = 0; i < count; i++)
            {
                var text = texts.IsEmpty ? column.Format(start + i) : texts[i];
                if (text is null)
                {
                    cells[i * stride] = default;
                }
                else if (!_known.TryFind(text, out cells[i * stride]))
                {
                    WriteText(writer, text, guardFormulas);
                    slots[written++] = i * stride;
                }
            }

            return written;
        }
    }
}
