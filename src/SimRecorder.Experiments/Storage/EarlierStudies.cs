namespace SimRecorder;

/// <summary>
/// Sets a folder's study aside, and brings an earlier one back. A study moves when its manifest is renamed, in one
/// step. Its tables' folders follow, and whoever next looks moves those that a killed process left. There are no locks:
/// each move's target is named after the study, so a slow process that repeats a move finds the name taken.
/// </summary>
/// <param name="home">The folder that was passed to <c>Run</c>.</param>
internal sealed class EarlierStudies(ExperimentFolder home)
{
    private const string LeavingPrefix = "_leaving-";
    private const string Placeholder = "_empty";

    /// <summary>The latest first.</summary>
    public IEnumerable<ExperimentFolder> All =>
        Places()
            .Where(place => File.Exists(place.Identity))
            .OrderByDescending(place => File.GetLastWriteTimeUtc(place.Identity))
            .Select(place => place.Pinned());

    /// <summary>Without those that the user has renamed or copied, which stay as they are.</summary>
    public IEnumerable<ExperimentFolder> Returnable => All.Where(study => Path.GetFileName(study.Path) == study.Study);

    /// <summary>Whether a table is not where its study's manifest is.</summary>
    public bool IsMoving =>
        Places().Any(place => MarksOfLeaving(place).Length > 0)
        || (File.Exists(home.Identity) && TablesToReturn(home.Pinned()).Any());

    /// <param name="study">The folder, held to the study that is to go.</param>
    /// <param name="why">A sentence that is kept with it, by which the user can tell it from others.</param>
    /// <returns>False if another process was quicker.</returns>
    public bool SetAside(ExperimentFolder study, string why)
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
                File.WriteAllText(study.WhyAside, why);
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
                $"Close the programs that use '{source}', move away what is in its place, and run it again",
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

    private static string[] MarksOfLeaving(ExperimentFolder aside) =>
        Array.FindAll(Directory.Exists(aside.Manifest) ? Listing(() => Directory.GetFiles(aside.Path)) : [], file =>
            Path.GetFileName(file).StartsWith(LeavingPrefix, StringComparison.Ordinal)
        );

    private static IEnumerable<string> TablesToReturn(ExperimentFolder study) =>
        study.Aside() is var aside && Directory.Exists(aside.Path) && !Directory.Exists(aside.Manifest)
            ? Manifest.TableNames(study).Where(table => Directory.Exists(aside.TableFolder(table)))
            : [];

    private static void FinishReturning(ExperimentFolder study)
    {
        var aside = study.Aside();
        foreach (var table in TablesToReturn(study))
        {
            var (source, target) = (aside.TableFolder(table), study.TableFolder(table));
            Move(
                source,
                target,
                isFutile: () => !Directory.Exists(source) || Directory.Exists(target) || !study.HoldsItsStudy,
                study.Check
            );

            // The user may have made a folder of that name meanwhile.
            foreach (var entry in Listing(() => Directory.GetFileSystemEntries(source)))
                Return(entry, Path.Combine(target, Path.GetFileName(entry)));
        }

        DraftFolder.RemoveIfEmpty(aside.Path);

        void Return(string entry, string target)
        {
            if (Path.GetFileName(entry) == Placeholder)
                File.Delete(entry);
            else
                Move(entry, target, isFutile: () => !Path.Exists(entry) || !study.HoldsItsStudy, study.Check);
        }
    }

    private IEnumerable<ExperimentFolder> Places() =>
        (Directory.Exists(home.Earlier) ? Directory.GetDirectories(home.Earlier) : []).Select(
            path => new ExperimentFolder(path)
        );

    private void FinishLeaving(ExperimentFolder aside)
    {
        var marks = MarksOfLeaving(aside);
        if (marks.Length == 0)
            return;
        foreach (var table in Manifest.TableNames(aside))
        {
            var (source, target) = (home.TableFolder(table), aside.TableFolder(table));
            Move(source, target, isFutile: () => Directory.Exists(target) || !Directory.Exists(source));

            // A rename replaces an empty folder, so a slow process could put the next study's table here.
            if (!Directory.CreateDirectory(target).EnumerateFileSystemInfos().Any())
                File.WriteAllBytes(Path.Combine(target, Placeholder), []);
        }

        Disk.SyncFolder(aside.Path);
        Array.ForEach(marks, File.Delete);
    }
}
