namespace SimRecorder.Tests;

/// <param name="Id">The key.</param>
/// <param name="Load">The state.</param>
/// <param name="IsIn">Whether it passes the recorder's condition, if there is one.</param>
internal sealed record Ant(int Id, int? Load, bool IsIn);

/// <summary>How a model passes its objects to a recorder.</summary>
internal enum Passing
{
    /// <summary><c>RecordAll</c> of everyone.</summary>
    Everyone,

    /// <summary>The same in two calls.</summary>
    InHalves,

    /// <summary><c>Record</c> of everyone.</summary>
    OneByOne,

    /// <summary>The same, and <c>Forget</c> of those who leave.</summary>
    OneByOneAndForget,

    /// <summary><c>Record</c> of those who have changed, and <c>Forget</c>.</summary>
    Events,

    /// <summary>The same after a first <c>RecordAll</c>.</summary>
    EveryoneThenEvents,

    /// <summary><c>RecordAll</c> of those who have changed, and <c>Forget</c>.</summary>
    ChangedTogether,
}

/// <summary>One way to record a model.</summary>
internal sealed record Way(Passing Passing, bool HasClock, bool OnChange, bool HasWhere, bool HasEvery)
{
    public static Way[] All { get; } =
    [
        .. from passing in Enum.GetValues<Passing>()
        from bits in Enumerable.Range(0, 16)
        let way = new Way(passing, (bits & 1) > 0, (bits & 2) > 0, (bits & 4) > 0, (bits & 8) > 0)
        where !way.Forgets || way.HasClock || way.OnChange
        select way,
    ];

    public bool Forgets => Passing >= Passing.OneByOneAndForget;

    public bool PassesOnlyChanges => Passing >= Passing.Events;

    /// <summary>The length of a step.</summary>
    public double Unit => HasClock ? 0.1 : 1;

    /// <summary>What the modeller, who knows the model, answers to a question.</summary>
    public Recording Answer(Recording data) => PassesOnlyChanges ? data.AsChanges() : data.AsPopulations();

    /// <inheritdoc cref="Answer(Recording)"/>
    public RecordingAggregateBuilder Answer(RecordingAggregateBuilder a) =>
        PassesOnlyChanges ? a.AsChanges() : a.AsPopulations();
}

/// <summary>The true history of one run of a small model, and the brute-force answers to questions about it.</summary>
internal sealed class History
{
    private readonly Way _way;
    private readonly List<Ant[]> _steps = [];
    private readonly List<bool> _hasTie = [];
    private readonly bool _addsUpItsClock;

    public History(Way way, Random random)
    {
        (_way, _addsUpItsClock) = (way, random.Next(2) == 0);

        // Without a call, nothing would say that a time has come.
        var needsOne = way.Passing is not (Passing.Everyone or Passing.InHalves) && !(way.Forgets && way.HasClock);
        var canReturn = random.Next(2) == 0;
        var (ants, gone) = (new Ant?[4], new bool[4]);
        for (var (step, count) = (0, random.Next(1, 9)); step < count; step++)
        {
            // Every takes the even steps, and a sample can show only what happens at those.
            for (var id = 0; id < ants.Length && (step % 2 == 0 || !way.HasEvery); id++)
            {
                var isThere =
                    (id == 0 && needsOne)
                    || (
                        random.Next(4) > 0
                            ? ants[id] is not null || (step == 0 && id < 3)
                            : ants[id] is null && step > 0
                    );
                gone[id] |= ants[id] is not null && !isThere && !canReturn;
                var load = random.Next(5) is < 4 and var value ? value : (int?)null;
                var changed = new Ant(id, load, !way.HasWhere || random.Next(4) > 0);
                ants[id] =
                    !isThere || gone[id] ? null
                    : random.Next(2) == 0 ? ants[id] ?? changed
                    : changed;
            }

            _steps.Add([.. ants.OfType<Ant>()]);
            _hasTie.Add(random.Next(4) == 0);
        }
    }

    public int End => _steps.Count - 1;

    /// <summary>Past the end if it has none.</summary>
    public int FirstCall =>
        _way.Passing is Passing.Everyone or Passing.InHalves or >= Passing.EveryoneThenEvents ? 0
        : _steps.FindIndex(ants => ants is not []) is >= 0 and var step ? step
        : int.MaxValue;

    /// <summary>Who is there from a step on. Past the end, the last state.</summary>
    public IEnumerable<Ant> At(int step) => _steps[Math.Min(step, End)].Where(ant => ant.IsIn);

    /// <summary>Each state once for each step that it lasts.</summary>
    public IEnumerable<Ant> During(int from, int to) => Enumerable.Range(from, Math.Max(0, to - from)).SelectMany(At);

    /// <summary>Gives the rows as they were before the recorder was closed, and after.</summary>
    public (Recording Open, Recording Closed) Record(Func<RecorderBuilder<Ant>, RecorderBuilder<Ant>> sinks)
    {
        var now = 0.0;
        using var recorder = sinks(Setup(() => now)).WriteToMemory().Build();
        foreach (var (step, ants) in _steps.Index())
        {
            now =
                step == 0 ? 0
                : _addsUpItsClock ? now + 0.1
                : step * 0.1;
            var before = step == 0 ? [] : _steps[step - 1];
            foreach (var ant in before.Where(ant => _way.Forgets && !ants.Any(other => other.Id == ant.Id)))
                recorder.Forget(ant);

            var isCensus = !_way.PassesOnlyChanges || step == 0;
            var marksTheEnd = step == End && !_way.HasClock;
            Ant[] passed =
            [
                .. ants.Where(ant =>
                    isCensus || !before.Contains(ant) || (ant.Id == 0 && (marksTheEnd || NeedsCall(ants, before)))
                ),
            ];
            if (_hasTie[step])
                Pass(step, Array.ConvertAll(passed, ant => ant with { Load = 0 }));
            Pass(step, passed);
        }

        var open = recorder.ToRecording();
        recorder.Dispose();
        return (open, recorder.ToRecording());

        void Pass(int step, Ant[] ants)
        {
            Ant[][] populations = _way.Passing switch
            {
                Passing.Everyone or Passing.ChangedTogether => [ants],
                Passing.EveryoneThenEvents when step == 0 => [ants],
                Passing.InHalves => [ants[..(ants.Length / 2)], ants[(ants.Length / 2)..]],
                _ => [],
            };
            foreach (var population in populations)
            {
                if (_way.HasClock)
                    recorder.RecordAll(population);
                else
                    recorder.RecordAll(step, population.AsEnumerable().Select(ant => ant));
            }

            foreach (var ant in populations is [] ? ants : [])
            {
                if (_way.HasClock)
                    recorder.Record(ant);
                else
                    recorder.Record(step, ant);
            }
        }
    }

    // Whoever is forgotten leaves at the next timestep that has a call.
    private bool NeedsCall(Ant[] ants, Ant[] before) =>
        !_way.HasClock && before.ExceptBy(ants.Select(ant => ant.Id), ant => ant.Id).Any();

    private RecorderBuilder<Ant> Setup(Func<double> clock)
    {
        var setup = Recorder.For<Ant>().WithKey(ant => ant.Id);
        setup = _way.HasClock ? setup.WithTime(clock) : setup.WithTimestep("Time");
        setup = _way.OnChange ? setup.OnChange() : setup;
        setup = _way.HasWhere ? setup.Where(ant => ant.IsIn) : setup;
        setup =
            !_way.HasEvery ? setup
            : _way.HasClock ? setup.Every(0.2)
            : setup.Every(2);

        // By the rules, such a key holds on unless the builder is told.
        var ids = _steps.ConvertAll(ants => ants.Select(ant => ant.Id).ToList());
        var hasReturns = Enumerable
            .Range(1, End)
            .Any(step => ids[step].Except(ids[step - 1]).Intersect(ids.Take(step).SelectMany(each => each)).Any());
        return _way.Passing == Passing.OneByOne && hasReturns ? setup.AsPopulations() : setup;
    }
}
