namespace SimRecorder;

/// <summary>Copies a table's only column into an array of the type that the caller asks for.</summary>
internal static class ColumnReader
{
    public static T[] Read<T>(Recording table)
    {
        var column = table.Schema.Columns[0];
        var convert = ConverterFor<T>(column);
        var values = new T[table.ArrayLength];
        var filled = 0;
        foreach (var batch in table.ReadBatches())
        {
            var buffer = batch.Buffer.Columns[0];
            if (default(T) is not null) RefuseNulls<T>(batch, filled);
            if (convert is null) buffer.CopyOut(batch.Start, values.AsSpan(filled, batch.RowCount));
            else for (var row = 0; row < batch.RowCount; row++) values[filled + row] = convert(buffer, batch.Start + row);
            filled += batch.RowCount;
        }

        return values;
    }

    // Null when the cells can be copied as they are.
    private static Func<ColumnBuffer, int, T>? ConverterFor<T>(SchemaColumn column)
    {
        var wanted = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        if (wanted == column.Type) return null;
        if (wanted == typeof(object)) return static (buffer, row) => (T)buffer.Box(row)!;
        if (wanted == typeof(string) && column.Type.IsEnum) return static (buffer, row) => (T)(object)buffer.Format(row)!;
        if (wanted.IsEnum && column.Type == typeof(string)) return EnumParser<T>(wanted);
        throw new InvalidCastException(
            $"Column '{column.Name}' holds {column.TypeName}, not {TypeNames.Of(typeof(T))}. Call Column<{column.TypeName}>(\"{column.Name}\").");
    }

    private static Func<ColumnBuffer, int, T> EnumParser<T>(Type enumType)
    {
        var parsed = new Dictionary<string, T>();
        return (buffer, row) =>
        {
            if (buffer.Format(row) is not { } text) return default!;
            if (parsed.TryGetValue(text, out var value)) return value;
            if (Enum.TryParse(enumType, text, out var boxed)) return parsed[text] = (T)boxed;
            throw new InvalidCastException(TerminalText.Escape(
                $"Column '{buffer.Column.Name}' has the value '{text}', which is not a {enumType.Name}. Read it with Column<string>."));
        };
    }

    private static void RefuseNulls<T>(RowBatch batch, int firstRow)
    {
        var column = batch.Schema.Columns[0];
        var row = column.Type == typeof(string) ? batch.Values<string?>(0).IndexOf((string?)null) : batch.Nulls(0).IndexOf(true);
        if (row >= 0)
            throw new InvalidCastException($"Column '{column.Name}' has a null in row {firstRow + row}. Call Column<{TypeNames.Of(typeof(T))}?>(\"{column.Name}\").");
    }
}
