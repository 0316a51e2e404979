namespace SimRecorder.Tests;

internal sealed class SinkTests
{
    [Test]
    public void A_sink_is_opened_written_flushed_completed_and_disposed([Values] SinkDelivery delivery)
    {
        var sink = new SpySink(delivery);
        using (var recorder = Person.Setup.WriteTo(sink).Build())
        {
            recorder.RecordAll(1, Person.Crowd(3));
            recorder.Flush();
            Assert.That(sink.RowCount, Is.EqualTo(3));
            Refused<InvalidOperationException>(() => recorder.ToRecording(), "WriteToMemory()");
        }

        Assert.That(sink.Calls, Is.EqualTo(new[] { "Open", "Write", "Flush", "Flush", "Complete", "Dispose" }));
        Assert.That(sink.WritingThread == Thread.CurrentThread, Is.EqualTo(delivery != SinkDelivery.Background));
    }

    [Test]
    [NonParallelizable]
    public void No_thread_is_left_soon_after_the_last_Dispose()
    {
        var sink = new SpySink();
        using (var recorder = Person.Setup.WriteTo(sink).Build())
            recorder.Record(1, new Person());
        Eventually(() => !sink.WritingThread!.IsAlive);
    }

    [Test]
    public void A_sink_serves_one_recorder()
    {
        var setup = Person.Setup.WriteTo(new SpySink());
        setup.Build().Dispose();
        Refused<InvalidOperationException>(() => setup.Build(), "used already");
        var twice = new SpySink();
        Refused<InvalidOperationException>(() => Person.Setup.WriteTo(twice).WriteTo(twice).Build(), "used already");
    }

    [Test]
    public void A_sink_that_cannot_open_fails_the_build_and_the_others_are_disposed()
    {
        var other = new SpySink();
        Refused<FormatException>(() => Person.Setup.WriteTo(other).WriteTo(SpySink.ThatFailsIn("Open")).Build());
        Assert.That(other.Calls, Is.EqualTo(new[] { "Open", "Dispose" }));
    }

    [Test]
    public void A_slow_sink_makes_Record_wait_and_loses_no_row()
    {
        using var mayWrite = new ManualResetEventSlim();
        var sink = new SpySink { OnCall = call => mayWrite.Wait(call == "Write" ? Timeout.Infinite : 0) };
        var recorder = Person.Setup.WriteTo(sink).WriteToMemory().Build();
        var room = BatchChain.FewestRows + (BatchChain.MaxBatches * RowBuffer.BatchCapacity(recorder.Schema));
        var model = new Thread(() => recorder.RecordAll(1, Person.Crowd(3 * room)));
        model.Start();
        Eventually(() => recorder.ToRecording().RowCount >= room && model.ThreadState == ThreadState.WaitSleepJoin);
        var acceptedWhileStalled = recorder.ToRecording().RowCount;
        mayWrite.Set();
        model.Join();
        recorder.Dispose();
        Assert.That(acceptedWhileStalled, Is.EqualTo(room));
        Assert.That(sink.RowCount, Is.EqualTo(3 * room));
    }

    [Test]
    public void A_failed_sink_surfaces_once_at_a_later_Record_and_the_others_get_every_accepted_row(
        [Values] SinkDelivery delivery
    )
    {
        SpySink broken = SpySink.ThatFailsIn("Write", delivery),
            sound = new();
        var people = Person.Crowd(10_000);
        var errors = new List<SinkException>();
        using (var recorder = Person.Setup.WriteTo(broken).WriteTo(sound).Build())
        {
            for (var t = 0; t < 30; t++)
            {
                try
                {
                    recorder.RecordAll(t, people);
                }
                catch (SinkException error)
                {
                    errors.Add(error);
                }
            }
        }

        Assert.That(errors.Single().InnerException, Is.TypeOf<FormatException>());
        Assert.That(errors.Single().Message, Does.Contain("SpySink").And.Contain("broken in Write"));
        Assert.That(sound.RowCount, Is.EqualTo(29 * people.Length));
        Assert.That(broken.Calls, Is.EqualTo(new[] { "Open", "Write", "Dispose" }));
    }

    [Test]
    public void A_failure_at_the_end_surfaces_at_Dispose([Values("Write", "Flush", "Complete", "Dispose")] string call)
    {
        var sound = new SpySink();
        var recorder = Person.Setup.WriteTo(SpySink.ThatFailsIn(call)).WriteTo(sound).Build();
        recorder.Record(1, new Person());
        Refused<SinkException>(recorder.Dispose, $"broken in {call}");
        recorder.Dispose();
        Assert.That(sound.Calls, Is.EqualTo(new[] { "Open", "Write", "Flush", "Complete", "Dispose" }));
    }

    [Test]
    public void Flush_reports_every_failed_sink_together()
    {
        using var recorder = Person
            .Setup.WriteTo(SpySink.ThatFailsIn("Write"))
            .WriteTo(SpySink.ThatFailsIn("Flush"))
            .Build();
        recorder.Record(1, new Person());
        Refused<SinkException>(recorder.Flush, "broken in Write", "broken in Flush");
    }

    [Test]
    public void A_sink_that_calls_its_recorder_fails_rather_than_hangs([Values] SinkDelivery delivery)
    {
        Recorder<Person>? recorder = null;
        recorder = Person.Setup.WriteTo(new SpySink(delivery) { OnCall = _ => recorder?.Flush() }).Build();
        Refused<SinkException>(recorder.Dispose, "recorder");
    }

    [Test]
    public void Eight_threads_record_at_once_and_each_keeps_its_order()
    {
        const int threads = 8,
            rows = 30_000;
        var sink = new SpySink();
        using var recorder = Person.Setup.WriteToMemory().WriteTo(sink).Build();
        using var start = new Barrier(threads);
        var workers = Enumerable
            .Range(0, threads)
            .Select(thread => new Thread(() =>
            {
                start.SignalAndWait();
                foreach (
                    var (call, people) in Enumerable
                        .Range(0, rows)
                        .Select(age => new Person { Id = thread, Age = age })
                        .Chunk(thread * 50 + 1)
                        .Index()
                )
                {
                    if (people.Length == 1)
                        recorder.Record(thread, people[0]);
                    else
                        recorder.RecordAll(thread, thread % 2 == 0 ? people : people.Select(p => p));
                    if (call % 1000 == 7)
                        recorder.Flush();
                }
            }))
            .ToList();
        workers.ForEach(worker => worker.Start());
        workers.ForEach(worker => worker.Join());
        recorder.Flush();

        var data = recorder.ToRecording();
        Assert.That(
            data.Column<long>("Timestep").SequenceEqual(data.Column<int>("Id").Select(id => (long)id)),
            Is.True
        );
        Assert.That(
            data.SortByKey()
                .Column<int>("Age")
                .SequenceEqual(Enumerable.Range(0, threads * rows).Select(row => row % rows)),
            Is.True
        );
        Assert.That(sink.RowCount, Is.EqualTo(threads * rows));
    }

    [Test]
    public void A_second_thread_may_arrive_while_the_first_is_recording()
    {
        for (var round = 0; round < 100; round++)
        {
            using var recorder = Recorder.For<int>().Build();
            void RecordMany()
            {
                for (var i = 0; i < 20_000; i++)
                    recorder.Record(i);
            }

            var second = new Thread(RecordMany);
            second.Start();
            RecordMany();
            second.Join();
            Assert.That(recorder.ToRecording().Column<int>("Value").Sum(), Is.EqualTo(20_000 * 19_999));
        }
    }
}
