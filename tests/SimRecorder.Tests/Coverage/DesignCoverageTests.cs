namespace SimRecorder.Tests;

internal sealed class DesignCoverageTests : CoverageTest
{
    private static DesignSpace<Point> Cube =>
        Design.Of(d => new Point(d.Uniform("X", 0, 1), d.Uniform("Y", 0, 1), d.Uniform("Unused", 0, 1)));

    // 3X + 2Y has a variance of 13 / 12, and the noise one of 1.
    [Test]
    public void Sobols_indices_cover_and_book_no_noise_to_an_unused_factor()
    {
        var trials = EachTrial(
            200,
            seed => Cube.Sensitivity(128, seed),
            (point, random) => (3 * point.X) + (2 * point.Y) + random.Normal(),
            (design, outcomes) => design.Indices(outcomes)
        );
        Assert.That(trials.Select(indices => indices.Column<double>("Total")[2]), Is.All.Zero);
        AssertAtLeast(94, Covering(trials, "First", 9.0 / 25), "128 points of a model that is half noise: `First`");
        AssertAtLeast(94, Covering(trials, "Total", 9.0 / 25), "the same: `Total`");
        AssertAtLeast(94, Covering(trials, "Unexplained", 12.0 / 25), "the same: `Unexplained`");
    }

    // The chance XY has a variance of 1/48 from each factor alone and 1/144 from both, and the event one of 3/16.
    [Test]
    public void Sobols_indices_of_an_event_cover()
    {
        var trials = EachTrial(
            200,
            seed => Cube.Sensitivity(128, seed),
            (point, random) => random.Event(point.X * point.Y),
            (design, outcomes) => design.Indices(outcomes)
        );
        AssertAtLeast(
            94,
            Covering(trials, "First", 1 / 9.0),
            "128 points of an event whose chance the factors set: `First`"
        );
        AssertAtLeast(94, Covering(trials, "Total", 4 / 27.0), "that event: `Total`");
        AssertAtLeast(94, Covering(trials, "Unexplained", 20 / 27.0), "that event: `Unexplained`");
    }

    // A step of X covers 2/3, so its effect is 6 Y² times the draw, and the four levels give Y² a mean of 7 / 18.
    [Test]
    public void Morriss_effects_cover()
    {
        var trials = EachTrial(
            300,
            seed => Cube.Screening(20, seed),
            (point, random) => 6 * point.X * point.Y * point.Y * (0.5 + random.NextDouble()),
            (design, outcomes) => design.Effects(outcomes)
        );
        Assert.That(trials.Select(effects => effects.Column<double>("MuStar")[2]), Is.All.Zero);
        AssertAtLeast(92, Covering(trials, "MuStar", 7.0 / 3), "20 trajectories of a random model: `MuStar`");
    }

    private static Rate Covering(List<Recording> trials, string measure, double truth) =>
        Rate.Of(trials.Select(table => Rate.Covering(table.Head(1), truth, measure).Hits == 1));

    private List<Recording> EachTrial<TDesign>(
        int count,
        Func<int, TDesign> designOf,
        Func<Point, Random, double> model,
        Func<TDesign, Outcomes, Recording> measure
    )
        where TDesign : IEnumerable<Point> =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(seed =>
                {
                    var design = designOf(seed);
                    var result = Experiment
                        .Over(design)
                        .WithSeed(seed)
                        .WithPackedRuns()
                        .WithProgress(TextWriter.Null)
                        .Run(PathOf($"{seed}"), run => Write(run, model(run.Parameters, run.Random)));
                    return measure(design, OutcomesOf(result));
                }),
        ];

    private sealed record Point(double X, double Y, double Unused);
}
