using System.Globalization;
using System.Numerics;

namespace SimRecorder;

/// <summary>
/// Finds a value's equal in another type. A file changes types on the way: an enum comes back as text, and an inferred
/// <c>int</c> as a <c>long</c>.
/// </summary>
internal static class CellConversion
{
    public static bool AreKin(SchemaColumn left, SchemaColumn right) =>
        left.Type == right.Type || (left.IsNumeric && right.IsNumeric) || (IsName(left) && IsName(right));

    /// <returns>False if the target's type has no equal value.</returns>
    public static bool TryCopy(ColumnBuffer cells, int row, ColumnBuffer target, int targetRow)
    {
        if (cells.Column.Type == target.Column.Type && !cells.IsNull(row))
        {
            cells.CopyCell(row, target, targetRow);
            return true;
        }

        var text = cells.Format(row);
        if (TryParse(text, target, targetRow))
            return !HasOverflowed(text, target, targetRow) && !IsRounded(cells.Column, text, target.Box(targetRow));

        // Such as 2.0 or 1E+15, which an integer does not parse.
        var isDecimal = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return target.Column.IsNumeric
            && isDecimal
            && number != 0 == (double.Parse(text!, CultureInfo.InvariantCulture) != 0)
            && decimal.IsInteger(number)
            && TryParse(number.ToString("0", CultureInfo.InvariantCulture), target, targetRow);
    }

    /// <summary>
    /// Whether an integer, which may be an id, has become another. A fraction may take the nearest value.
    /// </summary>
    /// <param name="column">The column that it is from.</param>
    /// <param name="text">Its cell there.</param>
    /// <param name="value">What another type has made of it.</param>
    public static bool IsRounded(SchemaColumn column, string? text, object? value)
    {
        if (value is not (double or float or Half) || (column.IsNumeric && !column.Arithmetic.IsWhole))
            return false;
        var real = value is Half half ? (double)half : Convert.ToDouble(value, CultureInfo.InvariantCulture);
        return BigInteger.TryParse(text, CultureInfo.InvariantCulture, out var whole)
            && (!double.IsFinite(real) || new BigInteger(real) != whole);
    }

    /// <summary>Reads a value as <see cref="ColumnBuffer.Format"/> spells it.</summary>
    public static bool TryParse(string? text, ColumnBuffer target, int row)
    {
        var column = target.Column;
        if (text is null)
        {
            target.Fill(ScalarValue.Null, row, 1);
            return column.IsNullable;
        }

        object? value;
        if (column.Type.IsEnum)
            Enum.TryParse(column.Type, text, out value);
        else
            value = column.Scalar.Parse(text);
        if (value is not null)
            target.FillBoxed(value, row, 1);
        return value is not null;
    }

    // Parsing takes a number beyond a float's range for infinity.
    private static bool HasOverflowed(string? text, ColumnBuffer target, int row) =>
        target.Column.IsNumeric && text is [.., >= '0' and <= '9'] && target.Format(row) is [.., 'y'];

    private static bool IsName(SchemaColumn column) =>
        column.Type.IsEnum
        || column.Type == typeof(string)
        || column.Type == typeof(Guid)
        || column.Type == typeof(char);
}
