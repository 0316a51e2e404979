using System.Globalization;
using System.Numerics;

namespace SimRecorder;

/// <summary>Reads cells as the type that a caller asks for.</summary>
internal static class CellReader<T>
{
    public static readonly Type PlainType = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
    public static readonly bool AllowsNull = default(T) is null;

    private static readonly bool IsNumber = ScalarType.IsNumber(PlainType);

    private static readonly bool IsBigInteger = PlainType.FullName == "System.Numerics.BigInteger";

    // Frames and other programs' files have no such types, and hold their digits as text.
    private static readonly bool IsWide = IsBigInteger || PlainType == typeof(Int128) || PlainType == typeof(UInt128);

    public static void CheckType(SchemaColumn column)
    {
        if (!CanRead(column))
        {
            throw Refusal(
                $"Column '{column.Name}' holds {column.Holds}, not {TypeNames.Of(typeof(T))}. "
                    + $"Read it as that, as in Column<{column.TypeName}>(\"{column.Name}\")."
            );
        }
    }

    public static T Read(ColumnBuffer cells, int row)
    {
        CheckType(cells.Column);
        if (cells.IsNull(row))
            return AllowsNull ? default! : throw UnexpectedNull(cells.Column);
        if (PlainType == cells.Column.Type)
        {
            T value = default!;
            cells.CopyOut(row, new Span<T>(ref value));
            return value;
        }

        if (PlainType == typeof(object))
            return (T)cells.Box(row)!;
        var text = cells.Format(row)!;
        if (IsBigInteger)
            return AsBigInteger(text, cells.Column);
        if (IsNumber)
            return AsOtherNumber(text, cells.Column);
        return PlainType.IsEnum ? AsEnum(text, cells.Column) : (T)(object)text;
    }

    private static bool CanRead(SchemaColumn column)
    {
        if (PlainType == column.Type || PlainType == typeof(object))
            return true;
        if (PlainType == typeof(string))
            return column.Type.IsEnum;
        if (PlainType.IsEnum)
            return column.Type == typeof(string);
        if (IsWide && (column.Type == typeof(string) || (column.IsNumeric && column.Arithmetic.IsWhole)))
            return true;
        if (PlainType == typeof(Half) && column.Type == typeof(float))
            return true;
        return IsNumber && column.IsInferred && column.IsNumeric;
    }

    private static T AsEnum(string text, SchemaColumn column)
    {
        if (Enum.TryParse(PlainType, text, out var parsed))
            return (T)parsed;
        throw Refusal(
            $"Column '{column.Name}' has the value '{text}', which is not a {PlainType.Name}. Read it as a string."
        );
    }

    private static T AsBigInteger(string text, SchemaColumn column) =>
        BigInteger.TryParse(text, CultureInfo.InvariantCulture, out var number)
            ? (T)(object)number
            : throw Refusal(
                $"Column '{column.Name}' has the value '{text}', which is no integer. Read it as a string."
            );

    private static T AsOtherNumber(string text, SchemaColumn column)
    {
        if (
            ScalarType.Of(PlainType)?.Parse(text) is T number
            && KeepsItsSize(number, text)
            && !CellConversion.IsRounded(column, text, number)
        )
        {
            return number;
        }

        throw Refusal(
            $"Column '{column.Name}' has the value {text}, which {TypeNames.Of(PlainType)} cannot hold. "
                + $"Read it as {column.TypeName}."
        );
    }

    // Parsing takes a number beyond a type's range for infinity, and one below its smallest for zero.
    private static bool KeepsItsSize(T number, string text)
    {
        var isEdge = number is Half half && (Half.IsInfinity(half) || half == Half.Zero);
        if (!isEdge && number is not (float.PositiveInfinity or float.NegativeInfinity or 0f or 0m))
            return true;
        var exact = double.Parse(text, CultureInfo.InvariantCulture);
        return exact == 0 || double.IsInfinity(exact);
    }

    private static InvalidCastException UnexpectedNull(SchemaColumn column) =>
        Refusal($"Column '{column.Name}' has a null. Read it as {TypeNames.Of(typeof(T))}?.");

    private static InvalidCastException Refusal(string message) => new(TerminalText.Escape(message));
}
