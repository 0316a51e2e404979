namespace SimRecorder.Tests;

internal sealed class LongRunCoverageTests : CoverageTest
{
    private const int Runs = 400;

    [TestCase(0.9, 5000, 0)]
    [TestCase(0.9, 20_000, 25)]
    [TestCase(0.5, 5000, 95)]
    public void Batch_means_are_seldom_wrong(double load, int customers, int leastGiven)
    {
        var truth = load * load / (1 - load);
        var intervals = Enumerable
            .Range(0, Runs)
            .AsParallel()
            .Select(seed => new SeededRandom(seed).Waits(load, customers).BatchMeans(a => a.Mean("Wait")))
            .Select(result => (Low: result.Column<double?>("Low")[0], High: result.Column<double?>("High")[0]))
            .ToList();
        var situation = FormattableString.Invariant($"{customers:N0} waits at load {load}");
        AssertAtLeast(
            leastGiven,
            Rate.Of(intervals.Select(each => each.Low is not null)),
            situation,
            "gives an interval"
        );
        AssertAtMost(
            10,
            Rate.Of(intervals.Select(each => truth < each.Low || truth > each.High)),
            situation,
            "gives one that misses"
        );
    }

    [TestCase(1.05, 80, 100)]
    [TestCase(0.8, 0, 15)]
    public void A_run_is_too_short_if_its_queue_is_unstable(double load, int least, int most) =>
        AssertWithin(
            least,
            most,
            Rate.Of(Runs, random => random.Waits(load, 5000).SuggestWarmUp("Wait").Column<bool>("IsTooShort")[0]),
            FormattableString.Invariant($"5,000 waits at load {load}"),
            "says `IsTooShort`"
        );
}
