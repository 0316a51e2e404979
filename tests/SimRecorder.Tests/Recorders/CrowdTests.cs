namespace SimRecorder.Tests;

/// <summary>Many recorders on the shared workers, and many threads on one recorder.</summary>
internal sealed class CrowdTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private static RecorderBuilder<Mark> Setup => Recorder.For<Mark>().WithTimestep();

    [Test]
    public void Hundreds_of_recorders_share_a_few_threads()
    {
        var sinks = Enumerable.Range(0, 400).Select(_ => new SpySink { SharesThreads = true }).ToList();
        var recorders = sinks.ConvertAll(sink => Setup.WriteTo(sink).Build());
        foreach (var recorder in recorders)
        {
            recorder.Record(1, new Mark(0, 0));
            recorder.Flush();
        }

        recorders.ForEach(recorder => recorder.Dispose());
        Assert.That(sinks.Select(sink => sink.RowCount), Is.All.EqualTo(1));
        Assert.That(sinks.Select(sink => sink.WritingThread).Distinct().Count(), Is.LessThan(50));
    }

    [Test]
    public void A_users_sink_keeps_one_thread_to_itself_which_ends_with_it()
    {
        var threads = Enumerable.Range(0, 12).Select(_ => new HashSet<Thread>()).ToList();
        var recorders = threads.ConvertAll(seen =>
            Setup.WriteTo(new SpySink { OnCall = call => Note(call, seen) }).Build()
        );
        for (var step = 0; step < 20; step++)
        {
            recorders.ForEach(recorder => recorder.Record(step, new Mark(0, 0)));
            Parallel.ForEach(recorders, recorder => recorder.Flush());
        }

        recorders.ForEach(recorder => recorder.Dispose());
        Assert.That(threads, Has.All.Count.EqualTo(1));
        Assert.That(threads.SelectMany(seen => seen), Is.Unique);
        Eventually(() => threads.TrueForAll(seen => !seen.Single().IsAlive));

        static void Note(string call, HashSet<Thread> seen)
        {
            if (call != nameof(ISink.Open))
                seen.Add(Thread.CurrentThread);
        }
    }

    [Test]
    public void Rehearsals_run_to_their_end_although_nobody_would_hear_of_a_failure()
    {
        Assert.That(CompilerRehearsal.Run(), Is.Not.Null);
        Assert.That(CsvRehearsal.Run, Throws.Nothing);
    }

    [Test]
    public void Blocked_sinks_do_not_hold_up_another_recorder()
    {
        using var release = new ManualResetEventSlim();
        var inside = 0;
        var blocked = Enumerable
            .Range(0, 40)
            .Select(_ => new SpySink { OnCall = Block, SharesThreads = true })
            .ToList();
        var recorders = blocked.ConvertAll(sink => Setup.WriteTo(sink).Build());
        try
        {
            recorders.ForEach(recorder => recorder.Record(1, new Mark(0, 0)));
            Eventually(() => Volatile.Read(ref inside) == blocked.Count);

            var free = new SpySink { SharesThreads = true };
            using var other = Setup.WriteTo(free).Build();
            other.RecordAll(1, new Mark[300_000]);
            Eventually(() => free.RowCount == 300_000);
        }
        finally
        {
            release.Set();
            recorders.ForEach(recorder => recorder.Dispose());
        }

        Assert.That(blocked.Select(sink => sink.RowCount), Is.All.EqualTo(1));

        void Block(string call)
        {
            if (call != nameof(ISink.Write))
                return;
            Interlocked.Increment(ref inside);
            release.Wait();
        }
    }

    [Test]
    public void No_sink_runs_on_the_thread_pool_which_a_model_may_starve()
    {
        var sink = new SpySink
        {
            OnCall = call => Assert.That(call == "Open" || !Thread.CurrentThread.IsThreadPoolThread),
        };
        Task.Run(() =>
            {
                using var recorder = Setup.WriteTo(sink).Build();
                recorder.RecordAll(1, new Mark[300_000]);
            })
            .Wait(Patience);
        Assert.That(sink.RowCount, Is.EqualTo(300_000));
    }

    [Test]
    public void Threads_that_record_and_flush_beside_a_failing_sink_lose_repeat_and_tear_no_row([Range(1, 12)] int seed)
    {
        var random = new Random(seed);
        var (threads, steps, each) = (random.Next(2, 7), random.Next(2, 6), random.Next(1, 6000));
        var writesLeft = random.Next(1, 8);
        var failing = new SpySink { OnCall = call => FailAtLast(call, ref writesLeft) };
        var stream = new MemoryStream();
        var recorder = Setup.WriteTo(failing).WriteTo(new CsvSink(stream)).WriteToMemory().Build(seed % 2 == 0);
        var failures = 0;
        for (var step = 0; step < steps; step++)
        {
            var team = Enumerable.Range(0, threads).Select(id => new Thread(() => Work(id, step))).ToList();
            team.ForEach(thread => thread.Start());
            Assert.That(team.TrueForAll(thread => thread.Join(Patience)), Is.True);
        }

        Succeeds(recorder.Dispose);
        var lines = recorder.ToRecording().Lines();
        var csv = System.Text.Encoding.UTF8.GetString(stream.ToArray()).Replace(',', '|').TrimEnd().Split('\n');
        Assert.That(csv.Skip(1), Is.EqualTo(lines));
        Assert.That(failures, Is.EqualTo(writesLeft <= 0 ? 1 : 0));

        // Sorting by thread within a step keeps each thread's own order.
        var rows = lines.ConvertAll(line => Array.ConvertAll(line.Split('|'), long.Parse));
        Assert.That(rows.Select(row => row[0]), Is.Ordered);
        var expected =
            from step in Enumerable.Range(0, steps)
            from id in Enumerable.Range(0, threads)
            from index in Enumerable.Range(0, each)
            select $"{step}|{id}|{index}|{new Mark(id, index).Proof}";
        var sorted = rows.OrderBy(row => row[0]).ThenBy(row => row[1]).Select(row => string.Join('|', row));
        Assert.That(sorted, Is.EqualTo(expected));

        void Work(int id, int step)
        {
            for (var index = 0; index < each; index++)
            {
                // The call that reports a failed sink has recorded nothing.
                if (!Succeeds(() => recorder.Record(step, new Mark(id, index))))
                    index--;
                else if ((index + id) % 1500 == 0)
                    Succeeds(recorder.Flush);
            }
        }

        bool Succeeds(Action call)
        {
            try
            {
                call();
                return true;
            }
            catch (SinkException)
            {
                Interlocked.Increment(ref failures);
                return false;
            }
        }
    }

    private static void FailAtLast(string call, ref int writesLeft)
    {
        if (call == nameof(ISink.Write) && --writesLeft == 0)
            throw new FormatException("broken");
    }

    private readonly record struct Mark(int Thread, int Index)
    {
        public long Proof => ((long)Thread << 32) + Index;
    }
}
