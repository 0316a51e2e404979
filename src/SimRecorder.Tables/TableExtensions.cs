namespace SimRecorder.Tables;

/// <summary>Makes tables from a recording.</summary>
public static class TableExtensions
{
    /// <summary>Begins a table of the rows as they are, to be given titles, spanners, formats and notes.</summary>
    public static StyledTableBuilder Style(this Recording data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return new(new StyleSpec(data, new TableOptions(), [.. data.Schema.Columns.Select(column => new ColumnSpec(column))]));
    }

    /// <summary>Begins a plain table of these columns, in this order, or else of all.</summary>
    public static SimpleTableBuilder SimpleTable(this Recording data, params IReadOnlyList<string> columns)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(columns);
        var chosen = columns.Count == 0 ? data : data.Select(columns);
        return new(chosen.Style().Align(TextAlignment.Center), chosen.Schema, null);
    }

    internal static bool HoldsNumbers(this SchemaColumn column) => !column.Type.IsEnum && Type.GetTypeCode(column.Type) is >= TypeCode.SByte and <= TypeCode.Decimal;
}
