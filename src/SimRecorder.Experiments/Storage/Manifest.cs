using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;

namespace SimRecorder;

/// <summary>
/// What a folder says of its experiment, its planned runs and its tables. Each part is written once, by whoever comes
/// first.
/// </summary>
internal sealed class Manifest
{
    private const string PlanFile = "runs.csv";
    private const string TableFile = "table.json";

    private readonly ExperimentFolder _folder;
    private readonly ExperimentIdentity _identity;
    private readonly ConcurrentDictionary<string, KnownTable> _tables = new(StringComparer.OrdinalIgnoreCase);

    private volatile bool _isUpgraded;

    private Manifest(ExperimentFolder folder)
    {
        _folder = folder;
        _identity = ExperimentIdentity.Read(folder.Identity);
        Seeds = new SeedNotes(folder);
    }

    /// <summary>Held to the study that was there when it was opened.</summary>
    public ExperimentFolder Folder => _folder;

    public ExperimentIdentity Identity => _identity;

    public SeedNotes Seeds { get; }

    /// <summary>The last table that was refused for having other columns than the finished runs gave it.</summary>
    public (string Name, ColumnShape[] Columns)? RefusedTable { get; private set; }

    public static Manifest Open(ExperimentFolder folder)
    {
        if (Directory.Exists(folder.Manifest))
            return new Manifest(folder.Pinned());
        var fix = Directory.Exists(folder.Earlier)
            ? $"Run it again, or pass a folder in '{folder.Earlier}'"
            : "Pass the folder that was passed to Run";
        throw FileErrors.CannotRead(folder.Path, $"it holds no experiment. {fix}.");
    }

    /// <summary>Of every table that a run has written.</summary>
    public static IEnumerable<string> TableNames(ExperimentFolder folder) =>
        Directory.Exists(folder.Tables)
            ? Directory
                .GetDirectories(folder.Tables)
                .Select(entry => JsonFile.Read(Path.Combine(entry, TableFile), TableFrom).Name)
                .Where(ExperimentFolder.IsTableName)
            : [];

    /// <summary>Starts a study, unless the folder has one.</summary>
    public static void Start(ExperimentFolder folder, ExperimentIdentity identity, ModelIdentity model)
    {
        using var draft = new DraftFolder(folder, "_draft", parent: folder.Path);
        identity.Write(Path.Combine(draft.Path, ExperimentFolder.IdentityFile));
        StoredModel.WriteFirst(Path.Combine(draft.Path, ExperimentFolder.ModelsFolder), model);
        var names = Directory.CreateDirectory(Path.Combine(draft.Path, ExperimentFolder.NamesFolder));
        var name = string.Create(
            CultureInfo.InvariantCulture,
            $"{DateTime.Now:yyyy-MM-dd_HHmmss}_{Guid.NewGuid().ToString()[..6]}"
        );
        File.WriteAllBytes(Path.Combine(names.FullName, name), []);
        draft.TryPublish(folder.Manifest);
    }

    /// <returns>False if it was there already.</returns>
    public bool AddPlan(RunPlan plan)
    {
        var target = EntryOf(plan);
        if (Directory.Exists(target))
            return false;
        if (plan.Seeding is not { Streams: null, Stored: null })
            Seeds.NoteDesigned();
        using var draft = new DraftFolder(_folder, "plan");
        plan.ToRecording().WriteToCsv(Path.Combine(draft.Path, PlanFile), new CsvWriteOptions { SyncToDisk = true });
        return draft.TryPublish(target);
    }

    public void WithdrawPlan(RunPlan plan) => DraftFolder.Discard(EntryOf(plan), _folder.Drafts);

    public RunPlan ReadPlans() =>
        FromPlans(plans =>
        {
            if (plans is [])
            {
                throw FileErrors.CannotRead(
                    _folder.Path,
                    "it has no plan of its runs. Run the experiment again, which restores the plan."
                );
            }

            var seeding = new Seeding(_identity.Seed, _identity.CommonRandomNumbers)
            {
                Stored = Seeds.AreDesigned ? SeedsIn(plans) : null,
            };
            return RunPlan.Union(plans, seeding, DamagedPlan);
        });

    /// <summary>
    /// The plan with the seeds that this study gives its runs. A run that was ever planned keeps its own.
    /// </summary>
    public RunPlan Seeded(RunPlan plan)
    {
        if (!_identity.HasSeedNotes)
            return plan.With(plan.Seeding with { Streams = null });
        var mayDiffer = plan.Seeding.Streams is not null || Seeds.AreDesigned;
        return mayDiffer && FromPlans(SeedsIn) is { Count: > 0 } stored
            ? plan.With(plan.Seeding with { Stored = stored })
            : plan;
    }

    /// <summary>Refuses a table that finished runs have written with other columns.</summary>
    /// <returns>Whether any has written it.</returns>
    public bool CheckTable(string name, ColumnShape[] columns)
    {
        if (FindTable(name) is not { } known)
            return false;
        if (DifferenceOf(name, columns) is { } difference)
        {
            RefusedTable = (name, columns);
            throw Different($"its table '{name}' {difference}");
        }

        // The next run will most likely ask with the very same.
        if (known.Columns != columns)
            _tables[name] = known with { Columns = columns };
        return true;
    }

    /// <returns>How finished runs have written the table otherwise, or null.</returns>
    public string? DifferenceOf(string name, ColumnShape[] columns) =>
        FindTable(name) switch
        {
            null => null,
            var known when known.Name != name => $"was spelled '{known.Name}'",
            var known => known.Columns == columns ? null : ColumnShape.Difference(known.Columns, columns),
        };

    public void AddTable(string name, ColumnShape[] columns)
    {
        // Only now, as a folder that is just read may be read-only.
        if (_identity.IsOutdated && !_isUpgraded)
        {
            using var identity = new DraftFolder(_folder, "version");
            ExperimentIdentity.Upgrade(_folder, identity);
            _isUpgraded = true;
        }

        if (CheckTable(name, columns))
            return;
        using var draft = new DraftFolder(_folder, "table");
        JsonFile.Write(
            Path.Combine(draft.Path, TableFile),
            new JsonObject { ["name"] = name, ["columns"] = ColumnShape.ToJson(columns) }
        );
        if (!draft.TryPublish(EntryOf(name)))
            CheckTable(name, columns);
    }

    public InvalidOperationException Different(string difference)
    {
        var message =
            $"'{_folder.Path}' holds a different experiment: {difference}. "
            + "Its finished runs are untouched. Undo that change to resume it, or choose another folder.";
        return new InvalidOperationException(TerminalText.Escape(message));
    }

    private static Recording ReadPlan(string folder)
    {
        var path = Path.Combine(folder, PlanFile);
        var plan = new FileInfo(path) is { Exists: true, Length: > 0 } ? CsvRecording.Open(path) : null;
        return plan is not null && IsIntact(plan) ? plan : throw DamagedPlan(path);
    }

    private static Dictionary<RunId, long> SeedsIn(Recording[] plans)
    {
        var seeds = new Dictionary<RunId, long>();
        foreach (var plan in plans)
        {
            foreach (var batch in plan.Select("Run", "Seed").ReadBatches())
            {
                for (var row = 0; row < batch.RowCount; row++)
                    seeds[RunId.Parse(batch.GetText(row, 0)) ?? throw DamagedPlan(plan)] = batch.Values<long>(1)[row];
            }
        }

        return seeds;
    }

    private static InvalidDataException DamagedPlan(Recording plan) => DamagedPlan(plan.View.Paths.First());

    private static InvalidDataException DamagedPlan(string path) =>
        FileErrors.CannotRead(
            path,
            "it has been damaged or edited. Delete its folder and run the experiment again, which restores the plan."
        );

    // Without a sidecar that fits, its types would be guessed, and Replicate would be a long.
    private static bool IsIntact(Recording plan) =>
        plan.IsComplete
        && plan.Schema.Columns is [{ Name: "Run" }, { Name: "Replicate" } replicate, ..]
        && replicate.Type == typeof(int);

    private static KnownTable TableFrom(JsonNode root) =>
        new((string)root["name"]!, ColumnShape.FromJson(root["columns"]!));

    private T FromPlans<T>(Func<Recording[], T> read)
    {
        var folders = Directory.Exists(_folder.Plans) ? Directory.GetDirectories(_folder.Plans) : [];
        try
        {
            return read([.. folders.Order(StringComparer.Ordinal).Select(ReadPlan)]);
        }
        catch (Exception error) when (error is IOException or InvalidDataException && !folders.All(Directory.Exists))
        {
            // Another process has just withdrawn its plan.
            return FromPlans(read);
        }
    }

    /// <returns>Null if no run has added it.</returns>
    private KnownTable? FindTable(string name)
    {
        if (_tables.TryGetValue(name, out var known))
            return known;

        // In this order, as another shard may be adding the table right now.
        var tableFolder = _folder.TableFolder(name);
        var hasFiles = Directory.Exists(tableFolder) && Directory.EnumerateFiles(tableFolder, "*.parquet").Any();
        if (!Directory.Exists(EntryOf(name)))
        {
            if (hasFiles)
                throw Different($"'{name}' has Parquet files that its manifest does not know");
            return null;
        }

        known = JsonFile.Read(Path.Combine(EntryOf(name), TableFile), TableFrom);
        _tables[name] = known;
        return known;
    }

    private string EntryOf(RunPlan plan) => Path.Combine(_folder.Plans, plan.Name);

    // One entry whatever the letter case, which some file systems ignore.
    private string EntryOf(string table) => Path.Combine(_folder.Tables, table.ToLowerInvariant());

    private sealed record KnownTable(string Name, ColumnShape[] Columns);
}
