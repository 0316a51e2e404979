using System.Globalization;

namespace SimRecorder;

/// <summary>A value that a caller has passed, to be held against the cells of a column.</summary>
internal sealed class GivenValue
{
    private readonly ColumnBuffer _cell;

    private GivenValue(object value)
    {
        Value = value;
        _cell = new SchemaColumn("Value", value.GetType()).CreateBuffer(1);
        _cell.FillBoxed(value, 0, 1);
        Line = NumberLine.Of(_cell.Column);
    }

    public object Value { get; }

    public Type Type => _cell.Column.Type;

    public ScalarValue Cell => _cell.CellAt(0);

    public bool IsNumber => _cell.Column.IsNumeric;

    /// <summary>Null unless it is a number or a time.</summary>
    public NumberLine? Line { get; }

    /// <summary>A float goes by its shortest spelling: 0.1f is meant as 0.1.</summary>
    public double Real => Value is float ? double.Parse(Text, CultureInfo.InvariantCulture) : Line!.Real(Cell);

    /// <summary>As a message shows it.</summary>
    public string Text => _cell.Format(0)!;

    /// <exception cref="ArgumentException">No column could hold it.</exception>
    public static GivenValue Of(object? value, string parameter)
    {
        ArgumentNullException.ThrowIfNull(value, parameter);
        if (ScalarType.Of(value.GetType()) is not null)
            return new GivenValue(value);
        throw new ArgumentException(
            $"No column holds a {TypeNames.Of(value.GetType())}. Pass a value of the column's type.",
            parameter
        );
    }

    /// <summary>Numbers go with numbers of any type, names with text, and all else with its own type.</summary>
    /// <exception cref="ArgumentException">It does not go with the column.</exception>
    public void CheckSuits(SchemaColumn column, string parameter)
    {
        if (!CellConversion.AreKin(_cell.Column, column))
        {
            var wanted = column.IsNumeric ? "number" : TypeNames.Of(column.Type);
            var problem =
                $"Column '{column.Name}' holds {column.Holds}, and was given the {TypeNames.Of(Type)} {Text}. ";
            throw new ArgumentException(TerminalText.Escape(problem + $"Pass a {wanted}."), parameter);
        }

        if (IsNumber && double.IsNaN(Real))
            throw new ArgumentException("NaN is neither before nor after any value. Pass a number.", parameter);
    }

    /// <inheritdoc cref="CellConversion.TryCopy"/>
    public bool TryCopy(ColumnBuffer target, int row) => CellConversion.TryCopy(_cell, 0, target, row);
}
