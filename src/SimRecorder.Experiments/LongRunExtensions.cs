using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>Estimates from a single run.</summary>
public static class LongRunExtensions
{
    private const int FewestBatches = 20;
    private const int MostBatches = 40;

    /// <summary>
    /// Means of one long run with their intervals, as in <c>a => a.After(100).TimeMean("Waiting")</c>. The time is cut
    /// into equal batches, which are merged while they are correlated. It gives the groups, <c>Outcome</c>,
    /// <c>Batches</c>, <c>Mean</c>, <c>Low</c>, <c>High</c>, the <c>Correlation</c> of each batch with the next, and
    /// <c>Method</c>, which says why there is no interval if the run is too short for one.
    /// </summary>
    /// <param name="data">The rows of one run.</param>
    /// <param name="describe">As for <see cref="Recording.Aggregate"/>, with <c>Mean</c> and <c>TimeMean</c>.</param>
    /// <param name="batches">How many to begin with, from 20 to 40.</param>
    /// <param name="level">The confidence of the interval.</param>
    /// <exception cref="ArgumentException">Another statistic is asked for.</exception>
    /// <exception cref="InvalidOperationException">There is no time, more than one run, or too short a one.</exception>
    public static Recording BatchMeans(
        this Recording data,
        Func<RecordingAggregateBuilder, RecordingAggregateBuilder> describe,
        int batches = FewestBatches,
        double level = 0.95
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        StudentEstimate.CheckLevel(level);
        if (batches is < FewestBatches or > MostBatches)
            throw new ArgumentOutOfRangeException(nameof(batches), batches, "Pass from 20 to 40 batches.");
        return BatchedRun.Estimate(data.View, RecordingAggregateBuilder.RequestOf(describe), batches, level);
    }
}
