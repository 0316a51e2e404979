namespace SimRecorder;

/// <summary>
/// What a folder says of its study's model. An entry is added for the code that further sets bring, and merged folders
/// have the entries of both, so there may be several. They must agree.
/// </summary>
internal static class StoredModel
{
    private const string FileName = "model.json";

    /// <param name="models">The folder of the entries, in a manifest that is still a draft.</param>
    /// <param name="model">The first.</param>
    public static void WriteFirst(string models, ModelIdentity model) =>
        Write(Directory.CreateDirectory(EntryOf(models, model)).FullName, model);

    /// <param name="folder">The study.</param>
    /// <param name="conflict">The parts in which its entries differ, or null.</param>
    /// <returns>Null if the study does not say what its model is.</returns>
    public static ModelIdentity? Read(ExperimentFolder folder, out string? conflict)
    {
        conflict = null;
        ModelIdentity? all = null;
        foreach (var entry in EntriesOf(folder))
        {
            var model = JsonFile.Read(Path.Combine(entry, FileName), ModelIdentity.FromJson);
            conflict ??= all?.DifferenceTo(model);
            all ??= model;
            foreach (var (name, hash) in model.OfSets.ToList())
                all.OfSets[name] = hash;
        }

        return all;
    }

    /// <exception cref="InvalidDataException">The folder was merged from studies of different models.</exception>
    public static void CheckIsOne(ExperimentFolder folder)
    {
        if (EntriesOf(folder).Length < 2)
            return;
        Read(folder, out var conflict);
        if (conflict is null)
            return;
        throw FileErrors.CannotRead(
            folder.Path,
            $"it has the files of two studies, whose models differ in {conflict}. Copy each to a folder of its own."
        );
    }

    /// <summary>Adds what the study does not yet say of the model.</summary>
    /// <returns>False if the study is of another, as a process beside this one may just have said.</returns>
    public static bool TryAdd(ExperimentFolder folder, ModelIdentity model)
    {
        var stored = Read(folder, out var conflict);
        if ((conflict ?? stored?.DifferenceTo(model)) is not null)
            return false;
        var added = model with
        {
            OfSets = model.OfSets.Where(part => stored?.OfSets.ContainsKey(part.Key) != true).ToDictionary(),
        };
        if (stored is not null && added.OfSets.Count == 0)
            return true;

        using var draft = new DraftFolder(folder, "model");
        Write(draft.Path, added);
        var entry = EntryOf(folder.Models, added);
        draft.TryPublish(entry);
        Read(folder, out conflict);
        if (conflict is not null)
            DraftFolder.Discard(entry, folder.Drafts);
        return conflict is null;
    }

    private static void Write(string entry, ModelIdentity model) =>
        JsonFile.Write(Path.Combine(entry, FileName), model.ToJson());

    private static string EntryOf(string models, ModelIdentity model) =>
        Path.Combine(models, RunIdentity.Spell(ModelIdentity.Digest(model.Parts) ^ ModelIdentity.Digest(model.OfSets)));

    private static string[] EntriesOf(ExperimentFolder folder) =>
        Directory.Exists(folder.Models) ? Directory.GetDirectories(folder.Models) : [];
}
