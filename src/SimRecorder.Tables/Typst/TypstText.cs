using System.Text;

namespace SimRecorder.Tables;

/// <summary>Text that Typst prints as it is.</summary>
internal static class TypstText
{
    public const string LineBreak = "#linebreak();";

    public static string Lines(IEnumerable<IReadOnlyList<TextRun>> lines) =>
        $"[{string.Join(LineBreak, lines.Select(Line))}]";

    public static string Line(IReadOnlyList<TextRun> line) => string.Concat(line.Select(Run));

    private static string Run(TextRun run)
    {
        var text = Literal(run.Text);
        if (run.Italic)
            text = $"emph({text})";
        if (run.Bold)
            text = $"strong({text})";
        if (run.Underline)
            text = $"underline({text})";
        if (run.Script == TextScript.Superscript)
            text = $"super(typographic: false, {text})";
        if (run.Script == TextScript.Subscript)
            text = $"sub(typographic: false, {text})";
        if (run.Color.Hex is { } color)
            text = $"text(fill: rgb(\"#{color}\"), {text})";
        return $"#{text};";
    }

    // Text goes out as string literals, in which nothing is markup.
    private static string Literal(string text)
    {
        var escaped = new StringBuilder(text).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\t", "    ");
        return $"\"{escaped}\"";
    }
}
