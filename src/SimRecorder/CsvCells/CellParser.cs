using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Turns the cells of a column of another program's file into values of the type that they were found to have.
/// </summary>
internal abstract class CellParser
{
    /// <summary>Fills the first rows of the target.</summary>
    /// <returns>False if a cell is not of the type.</returns>
    public abstract bool TryRead(CellList cells, ColumnBuffer target, CharBuffer chars, SharedTexts texts);

    public sealed class Value<T>(TextParser<T> parse, MissingValues missing) : CellParser
        where T : struct
    {
        /// <summary>Whether a number that is spelled as .NET spells it means what it does there.</summary>
        public bool IsInvariant { get; init; }

        public override bool TryRead(CellList cells, ColumnBuffer target, CharBuffer chars, SharedTexts texts)
        {
            var values = target.As<T>();
            var nulls = target.Nulls;
            var mayBeQuick = IsInvariant && !missing.HasNumbers;
            ReadOnlySpan<byte> before = default;
            var row = -1;
            foreach (var cell in cells)
            {
                row++;
                nulls?[row] = false;
                if (mayBeQuick && TryParseQuickly(cell.Utf8, out values[row]))
                    continue;
                if (!mayBeQuick && row > 0 && cell.Utf8.SequenceEqual(before))
                    target.CopyCell(row - 1, target, row);
                else if (!TryParse(chars.Decode(cell.Utf8).Trim(), target, row))
                    return false;
                before = cell.Utf8;
            }

            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static bool TryParseQuickly(ReadOnlySpan<byte> text, out T value)
        {
            value = default;
            var length = 0;
            var isNumber =
                (typeof(T) == typeof(long) && Utf8Parser.TryParse(text, out Unsafe.As<T, long>(ref value), out length))
                || (
                    typeof(T) == typeof(double)
                    && Utf8Parser.TryParse(text, out Unsafe.As<T, double>(ref value), out length)
                );
            return isNumber && length == text.Length;
        }

        private bool TryParse(ReadOnlySpan<char> text, ColumnBuffer target, int row)
        {
            if (!text.IsEmpty && !missing.Contains(text))
                return parse(text, out target.As<T>()[row]);
            target.Fill(ScalarValue.Null, row, 1);
            return target.Nulls is not null;
        }
    }

    /// <param name="missing">What stands for null.</param>
    /// <param name="undoGuard">Whether to take the formula guard off.</param>
    /// <param name="quotesMeanText">
    /// Whether <c>""</c> and <c>"NA"</c> are text. Not so in a file that quotes every field.
    /// </param>
    public sealed class Text(MissingValues missing, bool undoGuard, bool quotesMeanText) : CellParser
    {
        public override bool TryRead(CellList cells, ColumnBuffer target, CharBuffer chars, SharedTexts texts)
        {
            var values = target.As<string?>();
            var row = 0;
            foreach (var cell in cells)
            {
                var text = texts.Of(chars.Decode(cell.Utf8));
                var looksMissing = text.Length == 0 || missing.Contains(text);
                if (looksMissing && !(quotesMeanText && cell.IsQuoted))
                    values[row++] = null;
                else
                    values[row++] = undoGuard ? FormulaGuard.Undo(text) : text;
            }

            return true;
        }
    }
}
