namespace SimRecorder.Tests;

/// <summary>Tests that open text as another program's file.</summary>
internal abstract class TextFileTest : FileTest
{
    protected static string Table(Recording data)
    {
        var columns = data.Schema.Columns.Select(column => $"{column.Label ?? column.Name}: {column.TypeName}");
        return $"{string.Join(", ", columns)} = {string.Join(' ', data.Lines())}";
    }

    protected Recording Open(string text, CsvReadOptions? options = null) => CsvRecording.Open(Save(text), options);

    protected string Save(string text, string name = "a.csv")
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }
}
