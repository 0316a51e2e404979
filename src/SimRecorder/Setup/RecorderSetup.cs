using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>Everything a builder has been told, and the checks of settings that depend on each other.</summary>
internal sealed record RecorderSetup(MappingSpec Mapping)
{
    public ModelClock? Clock { get; init; }

    public Duplicates Duplicates { get; init; }

    public SampleInterval? Interval { get; init; }

    public AggregationSpec? Aggregation { get; init; }

    public ChangeRule[] Changes { get; init; } = [];

    public Claim Claim { get; init; }

    public int? Window { get; init; }

    public Func<ISink>[] Sinks { get; init; } = [];

    public Retention Retention => new(ReplaceDuplicates: Duplicates == Duplicates.Replace, Window);

    /// <summary>The mapping once all that depends on other calls is settled: names, and conversions in JSON.</summary>
    /// <exception cref="MappingException">A name is neither a member nor a column.</exception>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Mapping the type warns already.")]
    public MappingSpec SettledMapping()
    {
        var spec = Array.Exists(Mapping.Rules, rule => rule.Names is not null) ? NameRules.Resolve(Mapping) : Mapping;
        if (spec.Conversions.Length == 0)
            return spec;
        return spec with
        {
            Rules = Array.ConvertAll(spec.Rules, rule =>
                rule with
                {
                    Json = rule.Json?.Converting?.Invoke(spec.Conversions) ?? rule.Json,
                }
            ),
        };
    }

    /// <summary>The set-up that a recorder is built from, and what reads its clock if it has one.</summary>
    /// <exception cref="MappingException">The time is of a type that cannot be stored.</exception>
    public (RecorderSetup Setup, Func<ScalarValue>? Clock) Settled()
    {
        var spec = SettledMapping();
        var settled = this with { Mapping = spec, Aggregation = Aggregation?.Settled(spec) };
        if (Clock is null)
            return (settled, null);

        var (name, declared) = spec.Time!;
        var plain = Nullable.GetUnderlyingType(declared) ?? declared;
        var conversion = Conversion.For(plain, spec.Conversions);
        var stored = conversion?.To ?? declared;
        if (ScalarType.Of(stored) is null)
            throw new MappingException(spec.Type, MappingProblems.NoClock(stored));

        var time = new TimeRule(name, stored) { IsNullable = ValueNode.CanBeNull(declared) };
        return (settled with { Mapping = spec with { Time = time } }, Clock.Reader(conversion, name));
    }

    /// <param name="schema">The recorder's table.</param>
    /// <param name="mapping">How members became those columns, or null if they are aggregates.</param>
    /// <param name="clock">Reads the clock, if there is one.</param>
    public RunRules Rules(Schema schema, Mapping? mapping, Func<ScalarValue>? clock)
    {
        if (Claim != Claim.None && schema.Time is null)
        {
            throw new InvalidOperationException(
                $"As{Claim} says how long rows hold, and this recorder has no time. Add WithTimestep() or WithTime."
            );
        }

        var watched = Changes.SelectMany(rule => rule.WatchedColumns(Mapping.Type, schema, mapping));
        var unwatched = Changes is [] ? [] : schema.IndexesOf(ColumnRole.Value).Except(watched);
        return new RunRules
        {
            Clock = clock,
            Sampler = Interval is null ? null : Sampler.For(Interval, schema, hasTimestep: clock is null),
            Claim = Claim,
            RecordsChanges = Changes is not [] || (Claim == Claim.Changes && clock is null),
            Unwatched = [.. unwatched.Select(index => schema.Columns[index].Name)],
            IsAggregate = mapping is null,
            GroupsComeAndGo = mapping is null && !schema.KeyNames.All(key => DeclaredGroups.AreAll(schema[key])),
        };
    }

    /// <returns>Null when every row is kept.</returns>
    public RowSelector? CreateSelector(Schema schema, Mapping? mapping, RunRules rules)
    {
        if (Duplicates != Duplicates.Append && schema.RowIdentity.Length == 0)
        {
            throw new InvalidOperationException(
                $"OnDuplicate(Duplicates.{Duplicates}) compares rows by time and key, and this recorder has neither. "
                    + "Add WithKey or WithTimestep."
            );
        }

        // AsChanges by timestep follows the keys as OnChange does, and records every row.
        ChangeTest[] tests = Changes is []
            ? [(_, _, _, _) => true]
            : [.. Changes.SelectMany(rule => rule.Resolve(Mapping.Type, schema, mapping))];
        var changes = rules.RecordsChanges ? new ChangeFilter(schema, tests) : null;
        var duplicates = Duplicates == Duplicates.Throw ? new DuplicateGuard(schema) : null;
        if (changes is null && duplicates is null)
            return null;

        var roster = changes is not null && HasTimeAxis(schema) ? new Roster(schema, changes, rules) : null;
        return new RowSelector(changes, duplicates) { Roster = roster };
    }

    /// <returns>Null when there is no time.</returns>
    public RunWatch? CreateWatch(Schema schema, RunRules rules, RowSelector? selector)
    {
        if (schema.Time is null)
            return null;
        if (rules is not { Clock: not null, RecordsChanges: false, IsAggregate: false } || !HasTimeAxis(schema))
            return new RunWatch(schema, rules, selector?.Roster);

        var hasCondition = Mapping.Filters is not [];
        var mayLeave = hasCondition || schema.KeyNames is not [];
        return new RunWatch(schema, rules, mayLeave ? new ClockedDepartures(schema, hasCondition) : null);
    }

    /// <summary>What a grid can skip, if each of its cells is a scalar that is stored as it is.</summary>
    public GridShortcut ShortcutOfGrid(Schema schema)
    {
        var isPlain =
            Mapping is { IsGrid: true, Filters: [], Computed: [], Conversions: [] }
            && Aggregation is null
            && Duplicates != Duplicates.Throw;
        var isCopied =
            isPlain
            && schema.IndexesOf(ColumnRole.Value) is [var value]
            && schema.KeyNames.Length == 2
            && schema.Columns[value] is { IsNullable: false } cell
            && cell.Type == Mapping.Type.GenericTypeArguments[0];
        if (!isCopied)
            return GridShortcut.None;
        if (Changes is [])
            return GridShortcut.Copy;
        return Changes is [var only] && only == new ChangeRule() ? GridShortcut.Compare : GridShortcut.None;
    }

    /// <summary>Makes the sinks, unopened.</summary>
    /// <param name="createDefault">Makes the sink of a recorder that names none.</param>
    public ISink[] CreateSinks(Func<ISink> createDefault)
    {
        if (Window is not null && Mapping.Time is null)
        {
            throw new InvalidOperationException(
                "Window counts time values, and this recorder has none. Add WithTimestep() or WithTime."
            );
        }

        var sinks = Sinks.Length == 0 ? [createDefault()] : Array.ConvertAll(Sinks, Create);
        CheckRetention(sinks);
        return sinks;
    }

    private static ISink Create(Func<ISink> create) =>
        create()
        ?? throw new InvalidOperationException("The function passed to WriteTo returned null. Return a new sink.");

    private static bool HasTimeAxis(Schema schema) => schema.Time is { } time && TimeAxis.Of(time) is not null;

    private void CheckRetention(ISink[] sinks)
    {
        if (Duplicates == Duplicates.Replace && Array.Find(sinks, sink => sink is not IMemorySink) is { } other)
        {
            throw new InvalidOperationException(
                $"OnDuplicate(Duplicates.Replace) works in memory only, and {other} cannot take a row back. "
                    + "Record to memory, then call ToRecording().WriteTo(sink)."
            );
        }

        if (Window is not null && !Array.Exists(sinks, sink => sink is IMemorySink))
        {
            throw new InvalidOperationException(
                "Window limits the rows kept in memory, and this recorder keeps none. "
                    + "Add WriteToMemory(), or leave Window out."
            );
        }
    }
}
