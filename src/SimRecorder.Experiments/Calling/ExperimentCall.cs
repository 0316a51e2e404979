using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>One call of <c>Run</c> or <c>RunOne</c>: from a builder's settings and a model to a sweep.</summary>
/// <param name="sets">The parameter sets.</param>
/// <param name="mapping">Makes their columns.</param>
/// <param name="settings">The rest of the set-up.</param>
/// <param name="goals">Those of <c>UntilPrecise</c>.</param>
/// <param name="simulate">Does one run, and waits for it.</param>
[UnconditionalSuppressMessage(
    "Trimming",
    "IL2026",
    Justification = "Code that cannot be read counts by the whole program."
)]
internal sealed class ExperimentCall<T>(
    T[] sets,
    RecorderBuilder<T> mapping,
    ExperimentSettings settings,
    PrecisionGoal[] goals,
    Action<T, Attempt> simulate
) : IDisposable
{
    private const string OneRunPart = "the call of RunOne";

    private readonly Dictionary<bool, SetReader<T>> _readers = [];

    /// <param name="folder">As the user gave it.</param>
    /// <param name="model">The user's own delegate.</param>
    /// <param name="cancellationToken">Stops it.</param>
    public SweepEnd Run(string folder, Delegate model, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var home = new ExperimentFolder(Path.GetFullPath(folder));
        var inputs = new DeclaredInputs(settings.Inputs, home.Path);
        Type[] enums = [.. ReaderFor(plainJson: false).Cells.Enums];
        using var code = settings.Version is null ? new ModelInUse(model, enums) : null;
        Dictionary<string, ulong> parts = new([.. code?.Parts ?? [], .. inputs.Parts]);

        // Now, so that a plan that is refused moves nothing.
        var works = new Dictionary<bool, Work>();
        WorkFor(plainJson: false);
        return Sweep.Run(home, WorkFor, settings, inputs, cancellationToken);

        Work WorkFor(bool plainJson)
        {
            if (works.TryGetValue(plainJson, out var known))
                return known;
            var identity = ModelIdentity.Of(parts);
            var plan = Plan(plainJson, (set, met) => code?.AddCodeOf(identity.OfSets, met, set));
            var work = works[plainJson] = WorkOf(plainJson, plan, ScheduleOf, identity) with { Doubt = code?.Doubt };

            // The schedule has checks of its own.
            _ = work.Share;
            return work;
        }
    }

    /// <summary>Each call is a study of its own, so that no run is reused and none is replaced.</summary>
    public SweepEnd RunOne(string folder, string runId)
    {
        var whole = Plan(plainJson: false, (_, _) => { });
        var id = RunId.Parse(runId);
        var plan = whole.Only(whole.Positions.Where(position => whole.IdAt(position) == id));
        if (plan.Count == 0)
        {
            var message =
                $"This experiment has no run '{runId}'. Pass a value of the column Run, such as "
                + $"'{whole.IdAt(0)}', with the sets and replicates that made it.";
            throw new ArgumentException(TerminalText.Escape(message), nameof(runId));
        }

        var home = new ExperimentFolder(Path.GetFullPath(folder));
        if (Directory.Exists(home.Manifest) && StoredModel.Read(home, out _)?.Parts.ContainsKey(OneRunPart) != true)
        {
            var study = Manifest.Open(home);
            if (study.Identity.SeedingDifferenceTo(IdentityOf(plainJson: false)) is null)
                plan = study.Seeded(plan);
            home = new ExperimentFolder(Path.Combine(home.Path, "_one"));
        }

        var model = ModelIdentity.Of(new() { [OneRunPart] = (ulong)Random.Shared.NextInt64() });
        var work = WorkOf(plainJson: false, plan, one => new Schedule(one, Share.Whole), model);
        if (Directory.Exists(home.Manifest))
            new EarlierStudies(home).SetAside(home.Pinned(), "RunOne was called again");
        var alone = settings with { IsOnCallingThread = true, PackWait = null };
        return Sweep.Run(home, _ => work, alone, new DeclaredInputs([], home.Path), CancellationToken.None);
    }

    public void Dispose()
    {
        foreach (var reader in _readers.Values)
            reader.Dispose();
    }

    private SetReader<T> ReaderFor(bool plainJson) =>
        _readers.TryGetValue(plainJson, out var known) ? known : _readers[plainJson] = new(mapping, plainJson);

    private RunPlan Plan(bool plainJson, Action<Fingerprint, HashSet<object>> meet)
    {
        var replicates = goals is [] ? settings.Replicates : goals.Max(goal => goal.MaxReplicates);
        if (goals is not [] && (long)sets.Length * replicates > RunPlan.MaxRuns)
        {
            throw new InvalidOperationException(
                $"With maxReplicates for every set, there would be too many runs. {RunPlan.TooMany}"
            );
        }

        var reader = ReaderFor(plainJson);
        return RunPlan.For(reader.Cells.Columns, sets.Length, ReadSet, settings with { Replicates = replicates });

        ParameterValues ReadSet(int index)
        {
            var values = reader.Read(sets[index]);
            meet(values.Fingerprint!.Value, reader.Met);
            return values;
        }
    }

    private Schedule ScheduleOf(RunPlan plan)
    {
        var share = settings.Share ?? Share.Whole;
        return goals is [] ? new Schedule(plan, share) : new PrecisionSchedule(plan, share, goals, settings.Replicates);
    }

    private ExperimentIdentity IdentityOf(bool plainJson) =>
        ExperimentIdentity.Of(typeof(T), ReaderFor(plainJson).Cells.Columns, settings);

    private Work WorkOf(bool plainJson, RunPlan plan, Func<RunPlan, Schedule> scheduleOf, ModelIdentity model)
    {
        var reader = ReaderFor(plainJson);

        return new Work(plan, scheduleOf, Simulate, IdentityOf(plainJson), model, reader.Opaque);

        void Simulate(Attempt attempt)
        {
            var set = sets[attempt.Run.SetIndex];
            simulate(set, attempt);
            reader.Cells.CheckUnchanged(set, attempt.Run.Values);
        }
    }
}
