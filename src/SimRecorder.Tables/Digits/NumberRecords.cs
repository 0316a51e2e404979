namespace SimRecorder.Tables;

/// <summary>Gathers a summary's unrounded numbers, one per row, after some columns that say what each is.</summary>
internal sealed class NumberRecords(IReadOnlyList<SchemaColumn> keys)
{
    private readonly List<object?[]> _rows = [];

    public static NumberRecords WithTextKeys(params string[] names) =>
        new(Array.ConvertAll(names, name => new SchemaColumn(name, typeof(string))));

    /// <summary>The name, with as many underscores after it as set it apart from these columns.</summary>
    public static string UnusedName(string name, IReadOnlyList<SchemaColumn> columns) =>
        columns.Any(column => column.Name == name) ? UnusedName(name + "_", columns) : name;

    /// <summary>Content that is neither a number nor missing is left out.</summary>
    public void Add(object?[] key, string statistic, Content value)
    {
        if (value.IsMissing)
            _rows.Add([.. key, statistic, null]);
        else if (NumberText.IsNumber(value.Value))
            _rows.Add([.. key, statistic, NumberText.ToDouble(value.Value!)]);
    }

    public Recording ToRecording()
    {
        var statistic = new SchemaColumn(UnusedName("Statistic", keys), typeof(string), ColumnRole.Key);
        var value = new SchemaColumn(UnusedName("Value", keys), typeof(double?));
        var schema = new Schema([.. keys.Select(AsNullableKey), statistic, value]);
        return Recording.FromRows(schema, _rows);
    }

    private static SchemaColumn AsNullableKey(SchemaColumn column)
    {
        // An enum brings its own levels.
        var levels = column.Type.IsEnum ? null : column.Levels;
        return new SchemaColumn(column.Name, column.Type, ColumnRole.Key, column.Label, isNullable: true, levels);
    }
}
