namespace SimRecorder.Cli;

/// <summary>What the page says of the input, whatever its view.</summary>
/// <param name="Name">That of the file or folder.</param>
/// <param name="Path">Where it is.</param>
internal sealed record Overview(string Name, string Path)
{
    // With a name and a title for each, they take about twice that.
    private const int MostCharactersOfColumns = 120_000;

    private const int MostStrayCells = 3;

    public List<string> Facts { get; } = [];

    public List<string> Notes { get; } = [];

    public RunCounts? Runs { get; private set; }

    public List<ColumnFacts> Columns { get; } = [];

    public static Overview Of(Feed feed, Settings settings)
    {
        var path = TerminalText.Escape(feed.Request.FullPath);
        var overview = new Overview(System.IO.Path.GetFileName(path), path);
        if (feed is { ReplacedAt: { } time, Now: not null })
            overview.Notes.Add($"It was replaced at {time:HH:mm:ss}. This is the new one.");
        try
        {
            if (feed.Now is { } input)
                overview.Describe(input, new Form(settings));
        }
        catch (Exception error) when (Causes.IsExpected(error))
        {
            // The chart meets the same error, and shows it.
        }

        return overview;
    }

    private void Describe(Input input, Form form)
    {
        Notes.AddRange(input.Notes);

        // A column that is text from its first row on is no surprise.
        var firstRow = input.Report?.HeaderLines.DefaultIfEmpty().Max() + 1;
        var strays = input.Report?.TextCauses.Where(cause => cause.Line > firstRow) ?? [];
        Notes.AddRange(strays.Take(MostStrayCells).Select(cause => $"A cell has made its column text, in {cause}."));
        if (input.Result is { } result)
        {
            Runs = RunCounts.Of(result);
            Facts.Add(Runs.ToString());
            if (result.TableNames.Count == 0)
                return;
        }
        else if (!input.IsComplete)
        {
            Notes.Add(
                input.Kind == InputKind.Csv
                    ? "The file is not closed: its run is still going, or was stopped. "
                    : "Its run is still going, or was stopped. A Parquet part that is still open appears once closed."
            );
        }

        var name = Scope.ChooseTable(form, input);
        var table = input.Table(name);
        Facts.Add(Words.Count(table.RowCount, "row") + (name is null ? "" : $" in {name}"));
        if (table.View.Timeline.Kind == RowKind.Changes)
            Facts.Add("recorded on change");
        List(WithRoles(form, input) ?? table.Schema, input);
    }

    /// <returns>Null if the settings name roles that it cannot have. The chart then shows that error.</returns>
    private static Schema? WithRoles(Form form, Input input)
    {
        try
        {
            return new Scope(form, input).Schema;
        }
        catch (Exception error) when (Causes.IsExpected(error))
        {
            return null;
        }
    }

    private void List(Schema schema, Input input)
    {
        const int CharactersBesidesName = 20;
        var (parameters, characters) = (input.Parameters, 0);
        foreach (var column in schema.Columns)
        {
            characters += column.Name.Length + CharactersBesidesName;
            if (characters > MostCharactersOfColumns)
                break;
            var role = column.Role == ColumnRole.Value ? null : column.Role.ToString().ToLowerInvariant();
            Accepts[] suits = [.. Enum.GetValues<Accepts>().Where(accepts => Form.Suits(column, accepts))];
            Columns.Add(
                new(
                    Choice.Of(column.Name),
                    column.TypeName,
                    parameters.Contains(column.Name) ? "parameter" : role,
                    suits
                )
            );
        }

        var note = $"Only the first {Words.Count(Columns.Count, "column")} are listed. Choose others with --columns.";
        if (Columns.Count < schema.Columns.Count)
            Notes.Add(note);
    }

    internal sealed record ColumnFacts(Choice Name, string Type, string? Role, Accepts[] Suits);
}
