namespace SimRecorder.Cli;

/// <summary>What a table's columns seem to be, from the names that simulators and modellers give them.</summary>
internal static class Guesses
{
    private const int SampledRows = 1000;

    // The surest first. Mesa's batch runs have both a step and an iteration, which is the replicate.
    // Beside a step, T is likely a temperature.
    private static readonly string[] Times = Names(
        "timestep time step steps tick ticks simtime t date datetime timestamp day year generation gen period round "
            + "cycle frame week month hour minute epoch iteration iter"
    );
    private static readonly string[] Runs = Names("runnumber runid run replicate replication rep ensemble");
    private static readonly string[] Agents = Names(
        "id agentid agent who uniqueid personid entity entityid particle node customer customerid patient patientid job"
    );
    private static readonly string[] States = Names(
        "state status health condition compartment species breed type kind"
    );
    private static readonly (string, string)[] Places =
    [
        ("x", "y"),
        ("xcor", "ycor"),
        ("lon", "lat"),
        ("longitude", "latitude"),
    ];

    /// <summary>Null if no column looks like one.</summary>
    /// <param name="table">Has no time.</param>
    /// <param name="candidates">The columns that may be it.</param>
    public static SchemaColumn? Time(Recording table, IReadOnlyList<SchemaColumn> candidates)
    {
        var scales = candidates.Where(column => Form.Suits(column, Accepts.Scales)).ToList();
        return FirstOf(Times, scales)
            ?? scales.Find(column => Cells.IsDate(column.Type))
            ?? scales.Find(column => Times.Contains(FirstWord(column)) && Rises(table, column))
            ?? scales.Find(column => IsFirst(column) && !IsLabel(column) && Rises(table, column));

        bool IsFirst(SchemaColumn column) => column == table.Schema.Columns[0];
    }

    public static string[] Keys(IReadOnlyList<SchemaColumn> candidates)
    {
        var exact = candidates.Where(column => !column.IsNumeric || column.Arithmetic.IsWhole).ToList();
        SchemaColumn?[] within = Grid(exact) is var (x, y) ? [y, x] : [FirstOf(Agents, exact)];
        return [.. within.Prepend(FirstOf(Runs, exact)).OfType<SchemaColumn>().Select(column => column.Name)];
    }

    /// <summary>The columns across and down a grid, if there are such.</summary>
    public static (SchemaColumn X, SchemaColumn Y)? Grid(IReadOnlyList<SchemaColumn> columns) =>
        Pair(columns, "column", "row") ?? Pair(columns, "col", "row") ?? Pair(columns, "pxcor", "pycor");

    /// <summary>The two columns that place an agent, such as <c>Position_X</c> and <c>Position_Y</c>.</summary>
    public static (SchemaColumn X, SchemaColumn Y)? Place(IReadOnlyList<SchemaColumn> columns)
    {
        var stems = columns.Select(Plain).Where(name => name.EndsWith('x')).Take(20).Select(name => name[..^1]);
        var pairs = Places.Concat(stems.Select(stem => (stem + "x", stem + "y")));
        return Grid(columns)
            ?? pairs.Select(pair => Pair(columns, pair.Item1, pair.Item2)).FirstOrDefault(pair => pair is not null);
    }

    /// <summary>One that is named as a state is, if there is one.</summary>
    public static SchemaColumn? State(List<SchemaColumn> columns) => FirstOf(States, columns);

    /// <summary>Whether its first value belongs at the top.</summary>
    public static bool CountsDown(SchemaColumn column) => Plain(column) == "row";

    public static bool IsRun(SchemaColumn column) => Runs.Contains(Plain(column));

    /// <summary>Whether its values only name things.</summary>
    public static bool IsLabel(SchemaColumn column) =>
        Agents.Contains(Plain(column))
        || IsRun(column)
        || Plain(column) == "seed"
        || column.Name is [.., 'I', 'd'] or [.., '_', 'i', 'd'];

    private static (SchemaColumn, SchemaColumn)? Pair(IReadOnlyList<SchemaColumn> columns, string x, string y)
    {
        var numbers = columns.Where(column => column.IsNumeric).ToList();
        return (FirstOf([x], numbers), FirstOf([y], numbers)) is ({ } across, { } up) ? (across, up) : null;
    }

    private static bool Rises(Recording table, SchemaColumn column)
    {
        var times = table.Select(column.Name).Head(SampledRows).Boxed(0).Select(time => time.ToNumber()).ToList();
        return times.Count > 1
            && times[^1] > times[0]
            && times.Zip(times.Skip(1)).All(pair => pair.First <= pair.Second);
    }

    private static SchemaColumn? FirstOf(string[] names, List<SchemaColumn> columns) =>
        columns.Where(column => names.Contains(Plain(column))).MinBy(column => Array.IndexOf(names, Plain(column)));

    private static string Plain(SchemaColumn column) =>
        string.Concat(column.Name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static string FirstWord(SchemaColumn column) =>
        string.Concat(column.Name.TakeWhile(char.IsLetter)).ToLowerInvariant();

    private static string[] Names(string names) => names.Split(' ');
}
