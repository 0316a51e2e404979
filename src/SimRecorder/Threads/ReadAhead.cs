using System.Runtime.ExceptionServices;

namespace SimRecorder;

/// <summary>Something that is ready once its jobs are done.</summary>
/// <param name="Result">What the jobs fill.</param>
/// <param name="Jobs">They may run at the same time.</param>
/// <param name="IsWorthSharing">False if they take less time than waking a thread does.</param>
internal readonly record struct Pending<T>(T Result, Job[] Jobs, bool IsWorthSharing = true);

/// <summary>
/// Prepares a few items on other threads, ahead of whoever takes them. Items and errors come in the order that one
/// thread would give.
/// </summary>
internal static class ReadAhead
{
    private const int MostThreads = 8;

    /// <summary>
    /// How many items are in use at once, the one that has been handed out included. An item may reuse the memory of
    /// the one so many before it.
    /// </summary>
    public static int Window { get; } = Math.Min(Environment.ProcessorCount, MostThreads) + 2;

    /// <summary>Room for one item after another, without end. Each comes again once it is no longer in use.</summary>
    public static IEnumerable<T> Rooms<T>(Func<T> create)
        where T : class
    {
        var rooms = new T?[Window];
        for (var next = 0; ; next = (next + 1) % rooms.Length)
            yield return rooms[next] ??= create();
    }

    /// <summary>Once the enumerator is disposed, no job is running, and none will start.</summary>
    public static IEnumerable<T> InOrder<T>(IEnumerable<Pending<T>> items)
    {
        using var upcoming = new Upcoming<T>(items.GetEnumerator());

        // The window opens slowly, as a preview wants only the first item.
        for (var window = 1; upcoming.Fill(window); window = Math.Min(2 * window, Window))
            yield return upcoming.Take();
    }

    private sealed class Upcoming<T>(IEnumerator<Pending<T>> items) : IDisposable
    {
        private readonly Queue<Pending<T>> _queue = [];
        private bool _hasEnded;
        private ExceptionDispatchInfo? _error;

        /// <returns>False if no item is left.</returns>
        public bool Fill(int window)
        {
            while (_queue.Count < window && !_hasEnded)
                AddNext();
            if (_queue.Count == 0)
                _error?.Throw();
            return _queue.Count > 0;
        }

        public T Take()
        {
            var first = _queue.Peek();
            HelpUntilDone(first.Jobs);
            foreach (var job in first.Jobs)
                job.Finish();
            return _queue.Dequeue().Result;
        }

        public void Dispose()
        {
            // From the end, so that the threads find nothing more to start.
            foreach (var job in _queue.SelectMany(item => item.Jobs).Reverse())
                job.Abandon();
            items.Dispose();
        }

        private void AddNext()
        {
            try
            {
                _hasEnded = !items.MoveNext();
            }
            catch (Exception error)
            {
                _error = ExceptionDispatchInfo.Capture(error);
                _hasEnded = true;
            }

            if (_hasEnded)
                return;
            _queue.Enqueue(items.Current);
            if (!items.Current.IsWorthSharing || Environment.ProcessorCount == 1)
                return;
            foreach (var job in items.Current.Jobs)
                ThreadPool.UnsafeQueueUserWorkItem(job, preferLocal: false);
        }

        // While other threads are at the jobs that are needed, this one does later ones.
        private void HelpUntilDone(Job[] needed)
        {
            var done = 0;
            foreach (var job in _queue.SelectMany(item => item.Jobs))
            {
                while (done < needed.Length && needed[done].IsDone)
                    done++;
                if (done == needed.Length)
                    return;
                job.Execute();
            }
        }
    }
}
