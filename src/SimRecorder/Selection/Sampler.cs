namespace SimRecorder;

/// <summary>What <c>Every</c> was given.</summary>
/// <param name="Length">In the clock's unit, or in ticks for a duration.</param>
/// <param name="Whole">The same, exactly, if it is a whole number.</param>
/// <param name="IsDuration">Whether it was a <see cref="TimeSpan"/>.</param>
internal sealed record SampleInterval(double Length, long? Whole, bool IsDuration);

/// <summary>Says which recording calls are due. It is asked under the recorder's gate.</summary>
internal abstract class Sampler
{
    /// <summary>Whether a call with one object is due by its key.</summary>
    public virtual bool NeedsKeys => false;

    /// <inheritdoc cref="RunTimeline.IsBiased"/>
    public virtual bool IsBiased => false;

    public static Sampler For(SampleInterval interval, Schema schema, bool hasTimestep)
    {
        var time = schema.Columns[0];
        if (time.Role != ColumnRole.Time)
            throw new InvalidOperationException("Every needs a time to count by. Add WithTimestep() or WithTime.");
        return hasTimestep ? ForTimesteps(interval) : ForClock(interval, schema);
    }

    /// <param name="time">That of the call.</param>
    /// <param name="key">If it <see cref="NeedsKeys"/> and the call has one object, a first row with its key.</param>
    /// <param name="force">Whether the call is recorded in any case.</param>
    public abstract bool IsDue(in ScalarValue time, RowBuffer? key, bool force);

    /// <summary>The next object with the key of this first row is another.</summary>
    public virtual void Forget(RowBuffer key) { }

    private static Steps ForTimesteps(SampleInterval interval)
    {
        if (interval is { Whole: { } steps, IsDuration: false })
            return new Steps(steps);

        throw new InvalidOperationException(
            "Timesteps are whole numbers, so Every needs one too. For other times, use WithTime."
        );
    }

    private static Intervals ForClock(SampleInterval interval, Schema schema)
    {
        var time = schema.Columns[0];
        if (NumberLine.Of(time) is not { } line)
        {
            throw new InvalidOperationException(
                $"Every cannot measure intervals of {time.TypeName}. Use a clock of numbers, dates or durations."
            );
        }

        if (line.IsTime != interval.IsDuration)
        {
            var needed = line.IsTime ? "TimeSpan" : "number";
            throw new InvalidOperationException($"The clock gives {time.TypeName}, so pass Every a {needed}.");
        }

        return new Intervals(schema, line, interval);
    }

    private sealed class Steps(long steps) : Sampler
    {
        public override bool IsDue(in ScalarValue time, RowBuffer? key, bool force) =>
            force || time.As<long>() % steps == 0;
    }
}
