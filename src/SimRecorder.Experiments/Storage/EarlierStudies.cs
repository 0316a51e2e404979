namespace SimRecorder;

/// <summary>
/// Sets a folder's study aside, and brings an earlier one back. A study moves when its manifest is renamed, in one
/// step. Its tables' folders follow, and whoever next looks moves those that a killed process left. There are no locks:
/// each move's target is named after the study, so a slow process that repeats a move finds the name taken.
/// </summary>
/// <param name="home">The folder that was passed to <c>Run</c>.</param>
internal sealed class EarlierStudies(ExperimentFolder home)
{
    private const string LeavingPrefix = "_leaving.";

    /// <summary>The latest first.</summary>
    public IEnumerable<ExperimentFolder> All =>
        Places()
            .Where(place => File.Exists(place.Identity))
            .OrderByDescending(place => File.GetLastWriteTimeUtc(place.Identity))
            .Select(place => place.Pinned());

    /// <param name="study">The folder, held to the study that is to go.</param>
    /// <returns>False if another process was quicker.</returns>
    public bool SetAside(ExperimentFolder study)
    {
        var aside = study.Aside();
        if (Directory.Exists(aside.Manifest) && study.HoldsItsStudy)
        {
            throw FileErrors.CannotWrite(
                aside.Path,
                "it has a copy of the study that is to be set aside",
                "Move it elsewhere"
            );
        }

        var mark = Path.Combine(aside.Path, $"{LeavingPrefix}{Guid.NewGuid():N}");
        var hasMoved = Move(
            study.Manifest,
            aside.Manifest,
            isFutile: () => !study.HoldsItsStudy,
            before: () =>
            {
                study.Check();
                Directory.CreateDirectory(aside.Path);
                File.WriteAllBytes(mark, []);
                Disk.SyncFolder(aside.Path);
            }
        );
        Settle();
        return hasMoved;
    }

    /// <summary>Does nothing if the folder has a study.</summary>
    public void BringBack(ExperimentFolder study) =>
        Move(study.Manifest, home.Manifest, isFutile: () => Directory.Exists(home.Manifest) || !study.HoldsItsStudy);

    /// <summary>Moves each table to where its study's manifest is.</summary>
    public void Settle()
    {
        foreach (var place in Places())
            FinishLeaving(place);
        if (File.Exists(home.Identity))
            FinishReturning(home.Pinned());
    }

    private static bool Move(string source, string target, Func<bool> isFutile, Action? before = null)
    {
        try
        {
            return FileSwap.TryRename(
                () =>
                {
                    before?.Invoke();
                    Directory.Move(source, target);
                },
                isFutile
            );
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            throw FileErrors.CannotWrite(
                target,
                error.Message,
                $"Close the programs that use '{source}', and run it again",
                error
            );
        }
    }

    // Another process may delete a folder at any time once its study has gone back.
    private static string[] Listing(Func<string[]> list)
    {
        try
        {
            return list();
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }

    private static void FinishReturning(ExperimentFolder study)
    {
        var aside = study.Aside();
        if (!Directory.Exists(aside.Path) || Directory.Exists(aside.Manifest))
            return;
        foreach (var table in Manifest.TableNames(study))
        {
            var (source, target) = (aside.TableFolder(table), study.TableFolder(table));
            if (!Directory.Exists(source))
                continue;
            Move(
                source,
                target,
                isFutile: () => !Directory.Exists(source) || !study.HoldsItsStudy,
                before: () =>
                {
                    study.Check();
                    DraftFolder.RemoveIfEmpty(target);
                }
            );
        }

        DraftFolder.RemoveIfEmpty(aside.Path);
    }

    private IEnumerable<ExperimentFolder> Places() =>
        (Directory.Exists(home.Earlier) ? Directory.GetDirectories(home.Earlier) : []).Select(
            path => new ExperimentFolder(path)
        );

    private void FinishLeaving(ExperimentFolder aside)
    {
        var marks = Listing(() => Directory.GetFiles(aside.Path, LeavingPrefix + "*"));
        if (marks.Length == 0 || !Directory.Exists(aside.Manifest))
            return;
        foreach (var table in Manifest.TableNames(aside))
        {
            var (source, target) = (home.TableFolder(table), aside.TableFolder(table));
            Move(source, target, isFutile: () => Directory.Exists(target) || !Directory.Exists(source));

            // A rename replaces an empty folder, so a slow process could put the next study's table here.
            if (!Directory.CreateDirectory(target).EnumerateFileSystemInfos().Any())
                File.WriteAllBytes(Path.Combine(target, "_empty"), []);
        }

        Disk.SyncFolder(aside.Path);
        Array.ForEach(marks, File.Delete);
    }
}
