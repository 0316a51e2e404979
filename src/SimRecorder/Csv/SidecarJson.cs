using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>Spells a <see cref="Sidecar"/> as W3C CSVW metadata, and reads it back.</summary>
internal static class SidecarJson
{
    private const int FormatVersion = 2;

    // CSVW wants an absolute name for a property that it does not define.
    private const string Own = "urn:simrecorder:";

    // CSVW has no way to say that there are no comments, but no row can start with a line end.
    private const string NoCommentPrefix = "\n(none)";

    // CSVW's numbers spell infinity as INF and in no other way, so a column that may have ours is text of this form.
    private const string NumberOrInfinity = @"^(NaN|-?Infinity|-?[0-9]+(\.[0-9]+)?(E[+-][0-9]+)?)$";

    /// <returns>Null if the text is another program's.</returns>
    /// <exception cref="InvalidDataException">It is ours, but damaged or from a later release.</exception>
    public static Sidecar? Parse(string text, string path)
    {
        if (!text.Contains(Own, StringComparison.Ordinal))
            return null;
        try
        {
            var root = JsonNode.Parse(text)!;
            var version = (int)root[Own + "formatVersion"]!;
            if (version > FormatVersion)
                throw FileErrors.CannotRead(path, FileErrors.LaterVersion(version, FormatVersion));
            return SidecarFrom(root);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw new InvalidDataException(
                TerminalText.Escape($"'{path}' is damaged. Restore it, or delete it to have the types inferred."),
                error
            );
        }
    }

    public static void Write(Sidecar sidecar, Stream stream, string csvPath)
    {
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        var root = SidecarTo(sidecar, csvPath);
        using (var writer = new Utf8JsonWriter(stream, options))
            root.WriteTo(writer);
        stream.WriteByte((byte)'\n');
    }

    // What a property that is missing, or of the wrong kind, leads to.
    private static bool IsDamage(Exception error) =>
        error
            is JsonException
                or InvalidOperationException
                or NullReferenceException
                or ArgumentException
                or FormatException
                or OverflowException;

    /// <summary>The text of a sidecar, for the same file under another name.</summary>
    public static string Renamed(string json, string oldPath, string newPath) =>
        json.Replace($"\"url\": \"{UrlOf(oldPath)}\"", $"\"url\": \"{UrlOf(newPath)}\"", StringComparison.Ordinal);

    private static string UrlOf(string csvPath) => Uri.EscapeDataString(Path.GetFileName(csvPath));

    private static JsonObject SidecarTo(Sidecar sidecar, string csvPath)
    {
        var root = new JsonObject
        {
            ["@context"] = "http://www.w3.org/ns/csvw",
            ["url"] = UrlOf(csvPath),
            [Own + "formatVersion"] = FormatVersion,
            [Own + "complete"] = sidecar.FinalRowCount is not null,
            [Own + "bytes"] = sidecar.Fingerprint.Length,
            [Own + "checksum"] = sidecar.Fingerprint.Checksum,
            [Own + "formulaGuard"] = sidecar.GuardsFormulas,
        };
        if (sidecar.FinalRowCount is { } rows)
            root[Own + "rows"] = rows;
        if (sidecar.Marks is { } marks && StoredMarks.ColumnIn(sidecar.Schema) is not null)
            root[Own + "marks"] = marks;

        // As text: CSVW would want an absolute name for each property within.
        if (TimelineJson.Write(sidecar.Timeline, sidecar.Schema) is { } timeline)
            root[Own + "timeline"] = timeline;
        root["dialect"] = new JsonObject
        {
            ["commentPrefix"] = NoCommentPrefix,
            ["delimiter"] = sidecar.Separator.ToString(),
            ["encoding"] = "utf-8",
            ["lineTerminators"] = Texts(["\n"]),
            ["trim"] = false,
        };
        root["tableSchema"] = SchemaTo(sidecar);
        return root;
    }

    private static Sidecar SidecarFrom(JsonNode root)
    {
        var columns = root["tableSchema"]!["columns"]!.AsArray();
        var schema = new Schema(columns.Select(column => ColumnFrom(column!)));
        var finite = Enumerable.Range(0, columns.Count).Where(index => (bool?)columns[index]![Own + "finite"] == true);
        var delimiter = (string)root["dialect"]!["delimiter"]!;
        var separator = CsvSeparator.Checked(delimiter.Single());
        var guardsFormulas = (bool)root[Own + "formulaGuard"]!;
        var fingerprint = new FileFingerprint(CountFrom(root[Own + "bytes"]!), (uint)root[Own + "checksum"]!);
        var isComplete = (bool)root[Own + "complete"]!;
        var timeline = TimelineJson.Read((string?)root[Own + "timeline"], schema);
        return new Sidecar(schema, separator, guardsFormulas)
        {
            Fingerprint = fingerprint,
            FinalRowCount = isComplete ? CountFrom(root[Own + "rows"]!) : null,
            Marks = root[Own + "marks"] is { } marks ? CountFrom(marks) : null,
            Timeline = isComplete ? timeline : timeline.Opened(),
            Facts = RowFacts.None with { FiniteColumns = finite.ToHashSet() },
        };
    }

    // By way of ulong, which refuses a negative number.
    private static long CountFrom(JsonNode node) => long.CreateChecked((ulong)node);

    private static JsonObject SchemaTo(Sidecar sidecar)
    {
        var schema = sidecar.Schema;
        var columns = schema.Columns.Select(
            (column, index) => ColumnTo(column, sidecar.GuardsFormulas, sidecar.Facts.FiniteColumns.Contains(index))
        );
        var table = new JsonObject { ["columns"] = new JsonArray([.. columns]) };
        if (sidecar.Facts.HasUniqueKeys)
        {
            var names = schema.RowIdentity.Order().Select(index => NameInCsvw(schema.Columns[index].Name));
            table["primaryKey"] = Texts(names);
        }

        return table;
    }

    private static JsonObject ColumnTo(SchemaColumn column, bool guardsFormulas, bool isFinite)
    {
        var title = guardsFormulas ? FormulaGuard.Apply(column.Name) : column.Name;
        var mayBeInfinite = RowWatch.CanBeInfinite(column) && !isFinite;
        var scalar = ScalarType.Of(Sidecar.StoredType(column))!;
        var node = new JsonObject
        {
            ["name"] = NameInCsvw(column.Name),
            ["titles"] = title,
            ["datatype"] = mayBeInfinite ? TextLike(NumberOrInfinity) : scalar.XmlSchemaName,
            ["required"] = !column.IsNullable,
            [Own + "type"] = scalar.Type.Name,
        };
        if (title != column.Name)
            node[Own + "name"] = column.Name;
        if (isFinite)
            node[Own + "finite"] = true;
        if (column.Role != ColumnRole.Value)
            node[Own + "role"] = column.Role.ToString();
        if (column.Label is not null)
            node["rdfs:label"] = column.Label;
        if (column.Levels is not null)
            node[Own + "levels"] = Texts(column.Levels);
        MetadataJson.Write(node, Own + "metadata", column);
        return node;
    }

    private static SchemaColumn ColumnFrom(JsonNode node) =>
        new(
            (string)(node[Own + "name"] ?? node["titles"])!,
            ScalarType.Named((string)node[Own + "type"]!).Type,
            Enum.Parse<ColumnRole>((string?)node[Own + "role"] ?? nameof(ColumnRole.Value)),
            (string?)node["rdfs:label"],
            isNullable: !(bool)node["required"]!,
            node[Own + "levels"]?.AsArray().Select(level => (string)level!)
        )
        {
            Metadata = MetadataJson.Read(node[Own + "metadata"]),
        };

    // A name there is a URI template variable, and may not start with an underscore.
    private static string NameInCsvw(string name)
    {
        var escaped = Uri.EscapeDataString(name)
            .Replace("-", "%2D", StringComparison.Ordinal)
            .Replace(".", "%2E", StringComparison.Ordinal)
            .Replace("~", "%7E", StringComparison.Ordinal);
        return escaped[0] == '_' ? "%5F" + escaped[1..] : escaped;
    }

    private static JsonObject TextLike(string pattern) => new() { ["base"] = "string", ["format"] = pattern };

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);
}
