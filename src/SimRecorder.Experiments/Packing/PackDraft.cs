namespace SimRecorder;

/// <summary>The parts of one pack, before it is written.</summary>
internal sealed class PackDraft
{
    public const int MostRuns = 10_000;
    public const long MostBytes = 256 << 20;

    // Far below what a footer may have, past which the runs would lose their times.
    private const long MostTimelineCharacters = 4 << 20;

    // Small, as a reader takes a few runs from each of many packs in turn.
    private const int RowGroupBytes = 2 << 20;
    private const int RowGroupBytesPerColumn = 8192;

    private readonly List<PackPart> _parts = [];
    private readonly Dictionary<string, TablePart> _firstByTable = [];
    private (int Runs, long Bytes, long Characters) _size;

    public IReadOnlyList<PackPart> Parts => _parts;

    /// <summary>Fills one pack after another, in order.</summary>
    public static IEnumerable<PackDraft> Of(IEnumerable<PackPart> parts)
    {
        var draft = new PackDraft();
        foreach (var part in parts)
        {
            if (draft.TryAdd(part))
                continue;
            yield return draft;
            draft = new PackDraft();
            draft.TryAdd(part);
        }

        if (draft._parts.Count > 0)
            yield return draft;
    }

    /// <summary>Writes the pack, and adds it unless another process has got in the way.</summary>
    public void Offer(RunStore store)
    {
        using var draft = new DraftFolder(store.Folder, DraftFolder.OfPack);

        // The draft may be taken for a killed process's and removed, and a table's sink would make the folder anew.
        var witness = Path.Combine(draft.Path, Pack.FileName);
        var hasWitness = false;
        try
        {
            File.WriteAllBytes(witness, []);
            hasWitness = true;
            PackTable[] tables = [.. _firstByTable.Values.Select(first => WriteTable(draft, first))];
            if (File.Exists(witness))
                Offer(store, draft, new Pack(Number: 0, [.. _parts.SelectMany(part => part.Runs)], tables));
        }
        catch (IOException) when (hasWitness ? !File.Exists(witness) : !Directory.Exists(draft.Path))
        {
            // The caller finds that its runs are not there, and begins again.
        }

        store.Settle();
    }

    private void Offer(RunStore store, DraftFolder draft, Pack pack)
    {
        Pack[] replaced = [.. _parts.Select(part => part.Source).OfType<Pack>()];
        var drops = replaced.SelectMany(old => old.Runs).Select(run => run.Id).Except(pack.Runs.Select(run => run.Id));
        pack = pack with { Drops = replaced.Length == 0 ? [] : [.. drops] };
        pack.Write(draft.Path);
        ExperimentIdentity.Upgrade(store.Folder, draft);
        Disk.SyncFolder(draft.Path);
        store.Packs.Offer(draft, pack, replaced);
    }

    private bool TryAdd(PackPart part)
    {
        var size = (
            Runs: _size.Runs + part.Runs.Length,
            Bytes: _size.Bytes + part.Bytes,
            Characters: _size.Characters + part.Tables.Sum(table => table.TimelineCharacters)
        );
        var hasRoom = size is { Runs: <= MostRuns, Bytes: <= MostBytes, Characters: <= MostTimelineCharacters };
        if (_parts.Count > 0 && !(hasRoom && Array.TrueForAll(part.Tables, Suits)))
            return false;
        _parts.Add(part);
        _size = size;
        foreach (var table in part.Tables)
            _firstByTable.TryAdd(table.Name, table);
        return true;
    }

    private bool Suits(TablePart table) =>
        !_firstByTable.TryGetValue(table.Name, out var first) || table.IsStoredLike(first);

    private PackTable WriteTable(DraftFolder draft, TablePart first)
    {
        var tables = _parts.ConvertAll(part => Array.Find(part.Tables, table => table.Name == first.Name));
        long?[] rows =
        [
            .. _parts.Zip(tables).SelectMany(pair => pair.Second?.Rows ?? new long?[pair.First.Runs.Length]),
        ];
        long[] marks =
        [
            .. _parts.Zip(tables).SelectMany(pair => pair.Second?.Marks ?? new long[pair.First.Runs.Length]),
        ];
        List<TablePart> present = [.. tables.OfType<TablePart>()];
        var options = new ParquetWriteOptions
        {
            SyncToDisk = true,
            DecimalScale = first.DecimalScale ?? 0,
            RowGroupBytes = Math.Max(RowGroupBytes, first.Schema.Columns.Count * RowGroupBytesPerColumn),
        };

        var path = ExperimentFolder.Unpublished(draft.Path, first.Name);
        using ISink file = new ParquetSink(path, options);
        SinkSetup.Open([file], first.Schema, _ => Timeline.Concat(present.ConvertAll(table => table.Timeline)));
        var builder = new BatchBuilder(first.Schema);
        foreach (var batch in present.SelectMany(table => table.Read(builder)))
            file.Write(batch);
        file.Complete();
        var written = new PackTable(first.Name, new FileInfo(path).Length, rows, marks);
        ReadBack(path, written.RowCount, readsAll: _parts.Exists(part => part.IsStored));
        return written;
    }

    // Where stored runs are deleted on the strength of a pack, every byte of it is checked first.
    private static void ReadBack(string path, long rows, bool readsAll)
    {
        try
        {
            var file = StoredParts.Open(path, rows);
            if (readsAll)
                _ = TableScan.Read([RowGroups.All(file)], file.Schema).Count();
        }
        catch (InvalidDataException error)
        {
            throw FileErrors.NotWhole(path, error);
        }
    }
}
