using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>Takes ownership of sinks and opens them: all, or none.</summary>
internal static class SinkSetup
{
    private static readonly ConditionalWeakTable<ISink, object?> Claimed = [];

    public static void Open(
        IReadOnlyList<ISink> sinks,
        Schema schema,
        DescribeTimeline? timeline,
        bool hasMarks = false
    )
    {
        Claim(sinks);
        try
        {
            foreach (var sink in sinks)
            {
                if (timeline is not null && sink is ITimelineSink keeper)
                    keeper.Timeline = timeline;
                sink.Open(MarkDelivery.SchemaFor(sink, schema, hasMarks));
            }

            foreach (var sink in sinks)
                sink.Start();
        }
        catch
        {
            foreach (var sink in sinks)
                DisposeAfterFailure(sink);
            throw;
        }
    }

    public static void DisposeAfterFailure(ISink sink)
    {
        try
        {
            sink.Dispose();
        }
        catch (Exception)
        {
            // The first failure is the one to report; this one follows from it.
        }
    }

    private static void Claim(IReadOnlyList<ISink> sinks)
    {
        for (var i = 0; i < sinks.Count; i++)
        {
            if (Claimed.TryAdd(sinks[i], null))
                continue;
            for (var claimed = 0; claimed < i; claimed++)
                Claimed.Remove(sinks[claimed]);
            throw new InvalidOperationException(
                $"{sinks[i]} has been used already, and a sink serves one recorder, once. "
                    + "Create a new one, or pass WriteTo a function that does."
            );
        }
    }
}
