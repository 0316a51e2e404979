namespace SimRecorder;

/// <summary>A study that the runs of this call may be added to.</summary>
/// <param name="Manifest">Its manifest.</param>
/// <param name="Work">The call, in the spelling of that study.</param>
/// <param name="Reuse">What was found about its parameter sets.</param>
/// <param name="UnprovenTables">Those that earlier calls have written, and the repeat check has not seen again.</param>
internal sealed record Chosen(Manifest Manifest, Work Work, ReuseCheck Reuse, string[] UnprovenTables)
{
    /// <summary>Whether no run of it has finished.</summary>
    public bool IsEmpty { get; init; }

    /// <summary>Whether one of its runs has just given the same rows again.</summary>
    public bool IsProven { get; init; }
}

/// <summary>Either the study, or a sentence that says why it is not this model's.</summary>
internal sealed record Verdict(Chosen? Chosen, string? Change)
{
    public Verdict(Chosen chosen)
        : this(chosen, null) { }

    public Verdict(string change)
        : this(null, change) { }
}

/// <summary>Says whether a stored study is of the model of one call. It changes nothing in the folder.</summary>
/// <param name="workFor">Gives the call, for a study whose parameters have plain JSON or not.</param>
/// <param name="repeats">Checks what the model's identity cannot show.</param>
internal sealed class StudyCheck(Func<bool, Work> workFor, RepeatCheck repeats)
{
    /// <summary>A table that the model has turned out to write, which the study must take.</summary>
    public (string Name, ColumnShape[] Columns)? NewTable { get; set; }

    /// <param name="study">The study.</param>
    /// <param name="isCurrent">Whether it is in the folder itself, and not set aside.</param>
    /// <exception cref="InvalidOperationException">It is of this model, but not of this experiment.</exception>
    public Verdict Of(Manifest study, bool isCurrent)
    {
        var work = workFor(study.Identity.HasPlainJson);
        var model = StoredModel.Read(study.Folder, out var conflict);
        if (study.Identity.ChangeTo(work.Identity) is { } change)
            return new(change);
        if ((conflict ?? model?.DifferenceTo(work.Model)) is { } parts)
            return new($"The model has changed in {parts}");
        if (NewTable is var (table, columns) && study.DifferenceOf(table, columns) is { } difference)
            return new($"The table '{table}' has changed: in the earlier study it {difference}");
        if (study.Identity.SeedingDifferenceTo(work.Identity) is { } seeding)
            throw study.Different(seeding);
        work = work with { Plan = study.Seeded(work.Plan) };

        // The repeat check is all that can speak for a study that does not say what its model is.
        return ByItsRuns(study, work, needsProof: model is null && work.Identity.Version is null, isCurrent);
    }

    private Verdict ByItsRuns(Manifest study, Work work, bool needsProof, bool isCurrent)
    {
        var store = new RunStore(study.Folder) { IsReadOnly = true };
        var finished = store.FinishedIds();
        var reuse = new ReuseCheck(store, study, work.Plan);
        reuse.Verify(work.Share, finished);
        var chosen = new Chosen(study, work, reuse, [.. Manifest.TableNames(study.Folder)])
        {
            IsEmpty = finished.Count == 0,
        };

        // Of all shares, so that all tasks check the same run and come to the same verdict.
        var candidates = work.Plan.Positions.Where(position => finished.Contains(work.Plan.IdAt(position)));
        if (RepeatCheck.Quickest(store, work.Plan, candidates) is not var (position, duration, ofAll))
        {
            return needsProof && !(chosen.IsEmpty && isCurrent)
                ? new("The folder does not say what its model is, and has no run to check this one by")
                : new(chosen);
        }

        if (!needsProof && !repeats.IsAffordable(duration, ofAll * ((double)work.Share.Length / work.Plan.Count)))
            return new(chosen);
        var run = work.Plan.IdAt(position);
        var seen = store.ReadFinished(run).Tables.Select(file => file.Name);
        return repeats.Check(work, store, position) switch
        {
            (Repeat.Same, _) => new(
                chosen with
                {
                    IsProven = true,
                    UnprovenTables = [.. chosen.UnprovenTables.Except(seen)],
                }
            ),
            (Repeat.Unsteady, _) when isCurrent || !needsProof => new(chosen),
            (Repeat.Throws, var error) => new(
                $"Run {run} now throws {error}, so something that the model reads has changed"
            ),
            _ => new(
                $"Run {run} now gives other rows, so the model, a file that it reads "
                    + "or something else in its process has changed"
            ),
        };
    }
}
