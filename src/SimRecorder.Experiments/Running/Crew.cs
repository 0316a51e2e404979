using System.Diagnostics;

namespace SimRecorder;

/// <summary>Threads of their own for models, which may block, and may need the thread pool themselves.</summary>
internal static class Crew
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    // A recorder throws within a second of a stop. A model that goes on for longer may never end.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    /// <summary>Waits for the threads, but leaves behind those that do not heed a stop.</summary>
    /// <param name="count">How many.</param>
    /// <param name="work">Is given the number of its thread. It must not throw.</param>
    /// <param name="tick">Is called meanwhile, on this thread. It must not throw.</param>
    /// <param name="stopping">Says that they should end.</param>
    public static void Run(int count, Action<int> work, Action tick, CancellationToken stopping)
    {
        var threads = new List<Thread>();
        foreach (var number in Enumerable.Range(0, count))
            threads.Add(new Thread(() => work(number)) { IsBackground = true, Name = "SimRecorder run" });
        threads.ForEach(thread => thread.Start());
        var sinceStop = new Stopwatch();
        foreach (var thread in threads)
        {
            while (sinceStop.Elapsed < Grace && !thread.Join(Tick))
            {
                if (stopping.IsCancellationRequested)
                    sinceStop.Start();
                tick();
            }
        }
    }
}
