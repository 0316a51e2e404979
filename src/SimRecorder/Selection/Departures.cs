namespace SimRecorder;

/// <summary>How a recorder has been told that a key has left.</summary>
internal enum Leaving
{
    FailsCondition,
    Forgotten,

    /// <summary>By a call that has no time, so that it leaves at the next timestep.</summary>
    ForgottenAtNextStep,
}

/// <summary>What the calls at one time have come to.</summary>
/// <param name="IsListed">Whether they list everyone.</param>
/// <param name="HasRows">Whether they have given a row.</param>
internal readonly record struct Turnout(bool IsListed, bool HasRows);

/// <summary>
/// Makes <see cref="Marks"/> of the departures that a recorder's rows cannot show. It is told under the recorder's
/// gate, and any thread may call <see cref="Describe"/>.
/// </summary>
internal abstract class Departures(Schema schema)
{
    /// <summary>Its owner empties it before any later row.</summary>
    public MarkQueue Queue { get; } = new(schema);

    protected bool HasKeys { get; } = schema.KeyNames.Length > 0;

    protected ScalarValue Now { get; private set; }

    protected bool HasForgotten { get; set; }

    /// <param name="time">The time.</param>
    /// <param name="isLater">Whether it is later than the one before.</param>
    public virtual void BeginTime(in ScalarValue time, bool isLater) => Now = time;

    /// <summary>Ends a time at which there have been calls.</summary>
    public abstract void EndTime(Turnout round);

    /// <summary>Notes rows that have been recorded.</summary>
    public virtual void SeeRows(RowBuffer rows, int start, int count) { }

    /// <param name="keys">Rows of the recorder's table, of which only the keys are read.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="how">Why they leave.</param>
    public abstract void Leave(RowBuffer keys, int count, Leaving how);

    /// <summary>Adds what it knows to a run's timeline. It changes nothing.</summary>
    /// <param name="run">The run.</param>
    /// <param name="last">The current time, if it has had calls and is taken for the last.</param>
    /// <param name="pending">If given, it gets the marks that an end now would write.</param>
    public abstract RunTimeline Describe(RunTimeline run, Turnout? last, MarkQueue? pending);
}
