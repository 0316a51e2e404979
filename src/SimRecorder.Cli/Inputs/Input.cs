namespace SimRecorder.Cli;

/// <summary>A file or a folder as it was at one moment.</summary>
internal sealed record Input(InputRequest Request, InputKind Kind)
{
    // Opening a table looks at every run's file.
    private readonly Dictionary<string, Recording> _tables = [];

    /// <summary>Null unless it is CSV.</summary>
    public CsvReport? Report { get; private init; }

    /// <summary>Null unless it is an experiment.</summary>
    public ExperimentResult? Result { get; private init; }

    /// <summary>What a reader should know of its state.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>States that share it differ only by rows or runs that were added.</summary>
    public object Lineage { get; init; } = new();

    public bool IsComplete => Result?.IsComplete ?? Rows!.IsComplete;

    /// <summary>The names of an experiment's parameters, and otherwise none.</summary>
    public string[] Parameters => [.. Study?.Plan.Parameters.Select(column => column.Name) ?? []];

    /// <summary>A row for each parameter set of an experiment.</summary>
    public Recording Sets =>
        field ??= Result!.Runs.WhereBetween("Replicate", 0, 0).Select(Parameters).Head(int.MaxValue);

    /// <summary>The C# that opens it.</summary>
    public string Code =>
        Kind switch
        {
            InputKind.Csv => $"CsvRecording.Open({Literals.Of(Request.FullPath)}{Request.Csv.Code})",
            InputKind.Parquet => $"ParquetRecording.Open({Literals.List([Request.FullPath, .. Request.Columns])})",
            _ => $"Experiment.Open({Literals.Of(Request.FullPath)})",
        };

    private Recording? Rows { get; init; }

    private Study? Study { get; init; }

    /// <summary>Reads it once, and changes nothing.</summary>
    public static Input Open(InputRequest request) =>
        request.FindKind() switch
        {
            InputKind.Csv => Of(request, CsvRecording.Inspect(request.FullPath, request.Csv.Options)),
            InputKind.Parquet => OpenParquet(request),
            _ => Of(request, new StudyFollower(request.FullPath).Now),
        };

    public static Input Of(InputRequest request, CsvReport report)
    {
        var hasIdleFlags = report.UsedSidecar && request.Csv.Names.Any();
        return new(request, InputKind.Csv)
        {
            Report = report,
            Rows = report.Recording,
            Notes = hasIdleFlags ? ["The file's sidecar says how to read it, so the CSV flags are not used."] : [],
        };
    }

    public static Input Of(InputRequest request, Study study) =>
        new(request, InputKind.Experiment) { Study = study, Result = new ExperimentResult(study, reusedRuns: 0) };

    public static Input OpenParquet(InputRequest request)
    {
        const string HasDraft =
            "A new Parquet file is still open in its place, or that run was killed. "
            + "This is the old one, until the new one is closed.";
        return new(request, InputKind.Parquet)
        {
            Rows = ParquetRecording.Open(request.FullPath, request.Columns),
            Notes = request.HasDraft ? [HasDraft] : [],
        };
    }

    /// <summary>A file's rows, or the table of an experiment that was asked for or is its only one.</summary>
    /// <exception cref="UsageException">It has several.</exception>
    public Recording ChosenTable()
    {
        if (Result is null || Request.Table is not null)
            return Table(Request.Table);
        return Result.TableNames switch
        {
            [var only] => Table(only),
            [] => throw FileErrors.CannotRead(Request.FullPath, $"no finished run has written a table. {Result}"),
            var names => throw new UsageException($"Choose from the tables {NameHints.List(names)} with --table."),
        };
    }

    /// <summary>With the columns that were asked for.</summary>
    /// <param name="name">Null for a file.</param>
    public Recording Table(string? name)
    {
        var table = WholeTable(name);
        return Request.Columns is [] ? table : table.Select(Request.Columns);
    }

    /// <inheritdoc cref="Table" path="/param"/>
    public Recording WholeTable(string? name)
    {
        if (name is null)
            return Rows!;
        return _tables.TryGetValue(name, out var table) ? table : _tables[name] = Result!.Table(name);
    }

    /// <summary>The rows of a table that an earlier state of the same lineage lacked.</summary>
    public Recording RowsSince(Input earlier, string? name)
    {
        if (name is not null && StudyFollower.RunsAdded(earlier.Study!, Study!, name) is { } runs)
            return new Recording(runs);
        var table = WholeTable(name);
        return new Recording(
            LaterRows.Of(table.View, (name is null ? earlier.Rows! : table).View.WithMarks().RowCount)
        );
    }
}
