namespace SimRecorder.Tests;

internal sealed class ReadAheadTests
{
    [Test]
    public void Items_come_in_order_and_no_more_than_a_window_are_in_use([Values] bool isShared)
    {
        var slots = new int[ReadAhead.Window];
        var items = Enumerable
            .Range(0, 2000)
            .Select(i => new Pending<int>(i % slots.Length, [new(() => slots[i % slots.Length] = i)], isShared));
        Assert.That(ReadAhead.InOrder(items).Select(slot => slots[slot]), Is.EqualTo(Enumerable.Range(0, 2000)));
    }

    [Test]
    public void An_error_comes_after_the_items_before_it([Values] bool isInJob)
    {
        var taken = new List<int>();
        Refused<FormatException>(
            () => taken.AddRange(ReadAhead.InOrder(Enumerable.Range(0, 50).Select(Plan))),
            "item 20"
        );
        Assert.That(taken, Is.EqualTo(Enumerable.Range(0, 20)));

        Pending<int> Plan(int i)
        {
            if (!isInJob)
                Fail(i);
            return new(i, [new(() => Fail(i))]);
        }

        static void Fail(int i)
        {
            if (i >= 20)
                throw new FormatException($"item {i}");
        }
    }

    [Test]
    public void Nothing_runs_once_the_reader_has_left()
    {
        var jobs = new List<Job>();
        var items = Enumerable
            .Range(0, 100)
            .Select(i =>
            {
                jobs.Add(new Job(() => Thread.Sleep(5)));
                return new Pending<int>(i, [jobs[^1]]);
            });
        Assert.That(ReadAhead.InOrder(items).ElementAt(5), Is.EqualTo(5));
        Assert.That(jobs, Has.Count.InRange(7, 5 + ReadAhead.Window));
        Assert.That(jobs.Select(job => job.IsDone), Has.All.True);
    }
}
