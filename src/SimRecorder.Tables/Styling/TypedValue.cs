namespace SimRecorder.Tables;

/// <summary>Hands a cell to a user's function as the type that it takes.</summary>
internal static class TypedValue<T>
{
    private static readonly Type Plain = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);

    public static bool TakesAnyNumber => Plain.IsAssignableFrom(typeof(double)) || Plain == typeof(Content);

    public static ColumnSpec Checked(ColumnSpec spec)
    {
        if (CanRead(spec.Source))
            return spec;
        var column = TerminalText.Escape(spec.Source.ToString());
        throw new ArgumentException(
            $"The function takes {Plain.Name}, and the column is {column}. Have it take that type."
        );
    }

    public static bool TryRead(object? value, out T typed)
    {
        if (Plain == typeof(double) && NumberText.IsNumber(value))
            value = NumberText.ToDouble(value!);
        if (Plain == typeof(Content))
            value = Content.Of(value);
        typed = value is T known ? known : default!;
        return value is T || (value is null && default(T) is null);
    }

    private static bool CanRead(SchemaColumn column) =>
        Plain.IsAssignableFrom(column.Type)
        || Plain == typeof(Content)
        || (Plain == typeof(double) && column.IsNumeric);
}
