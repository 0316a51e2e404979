namespace SimRecorder;

/// <summary>The columns of another program's file, with the names, types and parsers that were inferred.</summary>
/// <param name="Schema">The columns.</param>
/// <param name="Parsers">For each, its field and how to read that.</param>
/// <param name="DecimalMark">Null if no number has a point or a comma.</param>
/// <param name="TextCauses">For the columns that a cell has made text.</param>
internal sealed record ForeignColumns(
    Schema Schema,
    (int Field, CellParser Parser)[] Parsers,
    char? DecimalMark,
    List<CsvTextCause> TextCauses
)
{
    public static ForeignColumns Infer(RowScan scan, CsvReadOptions options, Sidecar? outdated)
    {
        var undoGuard = options.UndoFormulaGuard && outdated?.GuardsFormulas != false;
        var fields = NamedFields(scan, undoGuard);
        var known = outdated?.Schema.Columns.ToDictionary(column => column.Name) ?? [];
        var textColumns = TextColumns(fields, options, known.Values);
        var openFields = fields.Where(field => !textColumns.Contains(field.Name));
        var evidence = openFields.Select(field => field.Evidence).ToList();
        var chooser = new TypeChooser(scan.Layout, options, evidence, MissingValues.AmongValues(options));

        var columns = new List<SchemaColumn>();
        var parsers = new List<(int, CellParser)>();
        var causes = new List<CsvTextCause>();
        foreach (var field in fields)
        {
            var before = known.GetValueOrDefault(field.Name);
            var choice = textColumns.Contains(field.Name)
                ? TypeChoice.Text(cause: null)
                : chooser.Choose(field.Name, field.Evidence);
            columns.Add(Describe(field, choice, before, scan.Layout));
            parsers.Add((field.Index, choice.Parser ?? TextParser(before)));
            if (choice.Cause is { } cell)
                causes.Add(new CsvTextCause(field.Name, cell.Line, cell.Text));
        }

        return new(new Schema(columns), [.. parsers], chooser.DecimalMark, causes);

        // In a column that was recorded as text, a word such as NA is text too.
        CellParser TextParser(SchemaColumn? before)
        {
            var nullWords = before?.Type == typeof(string) ? MissingValues.None : MissingValues.InText(options);
            return new CellParser.Text(nullWords, undoGuard, quotesMeanText: !scan.Findings.QuotesEverything);
        }
    }

    private static SchemaColumn Describe(Field field, TypeChoice choice, SchemaColumn? before, CsvLayout layout)
    {
        var symbol = choice.Parser is null ? null : field.Evidence.Numbers.Symbol?.Text;
        var unit = symbol ?? layout.Units.ElementAtOrDefault(field.Index);
        var label = string.IsNullOrEmpty(unit) ? before?.Label : $"{field.Name} ({unit})";
        var role = before?.Role ?? ColumnRole.Value;
        return new SchemaColumn(field.Name, choice.Type, role, label, field.Evidence.HasNulls, before?.Levels)
        {
            Metadata = StoredMarks.AfterSave(before),
            IsInferred = true,
            TextCause = choice.Cause is { } cell ? CsvTextCause.Describe(cell.Text, cell.Line) : null,
        };
    }

    private static HashSet<string> TextColumns(
        List<Field> fields,
        CsvReadOptions options,
        IEnumerable<SchemaColumn> known
    )
    {
        // A schema finds a name as the user wrote it, or says what is wrong with it.
        var names = new Schema(fields.Select(field => new SchemaColumn(field.Name, typeof(string))));
        var askedFor = options.TextColumns.Select(name => names[name].Name);
        var recordedAsText = known.Where(column => column.Type == typeof(string)).Select(column => column.Name);
        return [.. askedFor, .. recordedAsText];
    }

    private static List<Field> NamedFields(RowScan scan, bool undoGuard)
    {
        var names = Array.ConvertAll(scan.Layout.Names, name => undoGuard ? FormulaGuard.Undo(name) : name);
        var given = names.ToHashSet();
        var used = new HashSet<string>();
        var lastSuffix = new Dictionary<string, int>();
        var fields = new List<Field>();
        foreach (var (index, written) in names.Index())
        {
            var isBlank = string.IsNullOrWhiteSpace(written);

            // A column with neither name nor values is a spreadsheet's margin.
            if (isBlank && !scan.Findings.Evidence[index].HasText)
                continue;
            var stem = isBlank ? $"Column{index + 1}" : written;
            var name = stem;

            // A name that is made up gives way to any that the file has, even further on.
            while (used.Contains(name) || (name != written && given.Contains(name)))
            {
                lastSuffix[stem] = lastSuffix.GetValueOrDefault(stem, 1) + 1;
                name = $"{stem}_{lastSuffix[stem]}";
            }

            used.Add(name);
            fields.Add(new Field(index, name, scan.Findings.Evidence[index]));
        }

        return fields.Count > 0 ? fields : throw scan.Layout.Error("it has neither names nor values. Check the path.");
    }

    private sealed record Field(int Index, string Name, ColumnEvidence Evidence);
}
