using CsvHelper;

namespace SimRecorder.Cli;

/// <summary>Values that a user types in one line, as in CSV. The bare word <c>null</c> is a null.</summary>
internal static class TextList
{
    private static readonly CsvReaderOptions Options = new()
    {
        HasHeader = false,
        TrimWhitespace = true,
        OnMalformedRecord = _ => { },
    };

    public static List<string?> Split(string line)
    {
        using var reader = CsvReader.Create(System.Text.Encoding.UTF8.GetBytes(line).AsMemory(), Options);
        var values = new List<string?>();
        while (reader.Read())
        {
            for (var field = 0; field < reader.FieldCount; field++)
            {
                var raw = reader.GetRawSpan(field).Trim(" \t"u8);
                if (!raw.IsEmpty)
                    values.Add(raw.SequenceEqual("null"u8) ? null : reader.GetString(field));
            }
        }

        return values;
    }

    /// <summary>The line that has just this value.</summary>
    public static string Of(string? value)
    {
        if (value is null)
            return "null";
        var isPlain = value is not ("" or "null") && value == value.Trim() && !value.AsSpan().ContainsAny(",\"\r\n");
        return isPlain ? value : $"\"{value.Replace("\"", "\"\"")}\"";
    }
}
