using System.Diagnostics;
using SimRecorder.Tables;

namespace SimRecorder.Tests;

/// <summary>The seeds that a design's runs share, and what its indices make of a model's noise.</summary>
internal sealed class DesignSeedTests : ExperimentTest
{
    private static DesignSpace<(double X, double Unused)> Square =>
        Design.Of(d => (d.Uniform("X", 0, 1), d.Uniform("Unused", 0, 1)));

    [Test]
    public void A_sample_point_shares_a_seed_for_each_replicate_and_its_B_has_that_of_the_one_before()
    {
        var design = Square.Sensitivity(10, seed: 1);
        var result = Over(design).WithReplicates(2).Run(Study, Noisy);
        var seeds = SeedsOf(result);
        var points = design.Select(set => seeds[(set, 1)]).Chunk(4).ToList();
        Assert.That(
            points.Select(point => point[2..]),
            Is.EqualTo(points.Select(point => new[] { point[0], point[0] }))
        );
        Assert.That(points.Skip(1).Select(point => point[1]), Is.EqualTo(points.SkipLast(1).Select(point => point[0])));
        Assert.That(seeds.Values.Distinct().Count(), Is.EqualTo(22));
        Assert.That(Everything(Experiment.Open(Study)), Is.EqualTo(Everything(result)));
    }

    [Test]
    public void Trajectories_that_meet_share_a_seed_also_when_more_are_added()
    {
        var few = SeedsOf(Over(Square.Screening(3, seed: 1)).Run(PathOf("few"), Noisy));
        var design = Square.Screening(30, seed: 1);
        var result = Over(design).Run(Study, Noisy);
        Assert.That(few, Is.SubsetOf(SeedsOf(result)));
        Assert.That(SeedsOf(result).Values.Distinct().Count(), Is.EqualTo(4));
        var effects = design.Effects(OutcomesOf(result));
        Assert.That(effects.Column<double>("MuStar"), Is.EqualTo(new[] { 1, 0 }).Within(1e-12));
        Assert.That(effects.Column<double?>("MuStarHigh"), Is.All.Null);
        Assert.That(effects.Column<string>("Reason"), Is.All.Contains("Add replicates"));

        var replicated = design.Effects(OutcomesOf(Over(design).WithReplicates(2).Run(Study, Noisy)));
        Assert.That(replicated.Column<string>("Reason"), Is.All.Null);
        Assert.That(replicated.SensitivityTable().ToMarkdown(), Does.Contain("the same with every seed"));
    }

    [TestCase("Version2", 16, 32)]
    [TestCase("Version3", 5, 9)]
    public void A_stored_study_keeps_its_seeds_and_resumes(string version, int seeds, int seedsAfter)
    {
        CopyStored(Path.Combine(version, "design-study"), Study);
        var before = SeedsOf(Experiment.Open(Study));
        var result = Over(Square.Sensitivity(8, seed: 1)).Run(Study, Noisy);
        Assert.That((before.Values.Distinct().Count(), result.ReusedRuns), Is.EqualTo((seeds, 16)));
        Assert.That(before, Is.SubsetOf(SeedsOf(result)));
        Assert.That(SeedsOf(result).Values.Distinct().Count(), Is.EqualTo(seedsAfter));
        AssertRunsHadTheirSeeds(Experiment.Open(Study));
    }

    [Test]
    public void A_run_keeps_the_seed_that_it_was_first_planned_with([Values] bool isDesignFirst)
    {
        var (few, more) = (Square.Sensitivity(3, seed: 1), Square.Sensitivity(5, seed: 1));
        var first = SeedsOf(Over(isDesignFirst ? few : few.ToList()).Run(Study, Noisy));
        var setup = Over(isDesignFirst ? more.ToList() : more);
        var result = setup.Run(Study, Noisy);
        Assert.That(result.ReusedRuns, Is.EqualTo(12));
        Assert.That(first, Is.SubsetOf(SeedsOf(result)));
        AssertRunsHadTheirSeeds(Experiment.Open(Study));
        foreach (var id in result.Runs.Column<string>("Run").Take(4))
        {
            var alone = setup.RunOne(Study, id, Noisy);
            Assert.That(alone.Table("out").Lines(), Is.SubsetOf(result.Table("out").Lines()));
            Assert.That(SeedsOf(Experiment.Open(Path.Combine(Study, "_one"))), Is.SubsetOf(SeedsOf(result)));
        }
    }

    [Test]
    public void The_share_of_the_noise_is_shown_and_none_goes_to_an_unused_factor()
    {
        var design = Square.Sensitivity(1024, seed: 1);
        var indices = design.Indices(OutcomesOf(Over(design).Run(Study, Noisy)));
        Assert.That(indices.Column<double>("Total"), Is.EqualTo(new[] { 0.5, 0 }).Within(0.03));
        Assert.That(indices.Column<double>("Unexplained"), Is.All.EqualTo(0.5).Within(0.04));
        Assert.That(indices.SensitivityTable().Lines()[^1], Does.StartWith("No factor|0.").And.EndWith(")|"));
        Assert.That(
            indices.PlotSensitivity().GetPlottables<ScottPlot.Plottables.BarPlot>().First().Bars,
            Has.Count.EqualTo(3)
        );
    }

    // The mean of two replicates has a variance of 1/12 from X, and of 1/24 from the noise.
    [Test]
    public void Two_replicates_take_out_noise_that_a_factor_only_reshuffles([Values] bool isShared)
    {
        var design = Square.Sensitivity(2048, seed: 1);
        var result = Over(isShared ? design : design.ToList())
            .WithReplicates(2)
            .Run(Study, run =>
            {
                var reshuffled = new SeededRandom(run.Seed + (long)(run.Parameters.Unused * 1e9));
                Recording.From([run.Parameters.X + reshuffled.NextDouble()]).WriteTo(run.Table("out"));
            });
        var indices = design.Indices(OutcomesOf(result));
        Assert.That(indices.Column<double>("Total"), Is.EqualTo(new[] { 2 / 3.0, 0 }).Within(0.05));
        Assert.That(indices.Column<double>("Unexplained"), Is.All.EqualTo(1 / 3.0).Within(0.03));
        Assert.That(indices.Column<string>("Reason"), Is.All.Null);
    }

    [Test]
    public void Without_shared_seeds_or_replicates_no_total_or_effect_is_given([Values] bool hasOwnGenerator)
    {
        var (design, screening) = (Square.Sensitivity(64, seed: 1), Square.Screening(5));
        Outcomes Of(IEnumerable<(double, double)> sets, string folder) =>
            OutcomesOf(
                Over(hasOwnGenerator ? sets : sets.ToList())
                    .WithParallelism(1)
                    .Run(PathOf(folder), run =>
                    {
                        Recording
                            .From([run.Parameters.Item1 + (hasOwnGenerator ? Random.Shared : run.Random).NextDouble()])
                            .WriteTo(run.Table("out"));
                    })
            );

        var indices = design.Indices(Of(design, "indices"));
        Assert.That(indices.Column<double?>("First"), Is.All.Not.Null);
        Assert.That(indices.Select("Total", "Unexplained").Lines(), Is.All.EqualTo("null|null"));
        Assert.That(
            indices.Column<string>("Reason"),
            Is.All.Contains(hasOwnGenerator ? "run.Random" : "the design itself")
        );
        Assert.That(screening.Effects(Of(screening, "effects")).Column<double?>("MuStar"), Is.All.Null);
    }

    [Test]
    public void Discrete_factors_alone_share_one_seed_and_say_so()
    {
        var design = Design.Of(d => (0.0 + d.Integer("X", 0, 4), 0.0 + d.Integer("Unused", 0, 4))).Sensitivity(128);
        var indices = design.Indices(OutcomesOf(Over(design).Run(Study, Noisy)));
        Assert.That(indices.Column<double>("Total")[1], Is.Zero);
        Assert.That(indices.Column<string>("Reason"), Is.All.Contains("share one seed"));
        Assert.That(indices.Column<double?>("FirstLow"), Is.All.Null);
    }

    [Test]
    public void Points_that_meet_by_chance_are_left_out([Values] bool isRounded)
    {
        var design = Design
            .Of(d =>
                isRounded
                    ? (Math.Round(d.Uniform("X", 0, 1), 2), Math.Round(d.Uniform("Unused", 0, 1), 2))
                    : (d.Integer("X", 1, 1000) / 1000.0, 0.0 + d.Integer("Unused", 1, 1000))
            )
            .Sensitivity(isRounded ? 256 : 2048, seed: 1);
        var indices = design.Indices(OutcomesOf(Over(design).Run(Study, Noisy)));
        Assert.That(indices.Column<double>("Total")[0], Is.EqualTo(0.5).Within(0.1));
        Assert.That(indices.Column<double>("TotalHigh")[1], Is.Zero);
        Assert.That(indices.Column<long>("Missing"), Is.All.InRange(1, 80));
    }

    [Test]
    public void A_wall_clock_beside_an_outcome_does_not_make_it_random()
    {
        var design = Square.Sensitivity(64, seed: 1);
        var result = Over(design)
            .Run(Study, run => Recording
                    .From([
                        new
                        {
                            Value = run.Parameters.X,
                            Name = run.Id,
                            Clock = Stopwatch.GetTimestamp(),
                        },
                    ])
                    .WriteTo(run.Table("out")));
        Assert.That(
            design.Indices(OutcomesOf(result)).Select("Unexplained", "Reason").Lines(),
            Is.All.EqualTo("0|null")
        );
        Assert.That(design.Indices(result.Outcomes("out", a => a.Max("clock"))).Column<double?>("Total"), Is.All.Null);
    }

    [Test]
    public void A_plan_that_was_emptied_names_the_fix()
    {
        Over(Square.Sensitivity(2)).Run(Study, Noisy);
        var plan = Directory.GetFiles(Study, "runs.csv", SearchOption.AllDirectories).Single();
        File.WriteAllText(plan, "");
        Refused<InvalidDataException>(() => Over(Square.Sensitivity(2)).Run(Study, Noisy), "Delete its folder");
        Directory.Delete(Path.GetDirectoryName(plan)!, recursive: true);
        AssertRunsHadTheirSeeds(Over(Square.Sensitivity(2)).Run(Study, Noisy));
    }

    private static ExperimentBuilder<(double X, double Unused)> Over(IEnumerable<(double X, double Unused)> sets) =>
        Experiment.Over(sets).WithVersion("1").WithPackedRuns().WithProgress(TextWriter.Null);

    private static void Noisy(ExperimentRun<(double X, double Unused)> run) =>
        Recording.From([run.Parameters.X + run.Random.NextDouble()]).WriteTo(run.Table("out"));

    private static Outcomes OutcomesOf(ExperimentResult result) => result.Outcomes("out", a => a.Mean("Value"));

    private static Dictionary<((double, double) Set, int Replicate), long> SeedsOf(ExperimentResult result) =>
        result.Runs.Rows<Planned>().ToDictionary(run => ((run.Item1, run.Item2), run.Replicate), run => run.Seed);

    private static void AssertRunsHadTheirSeeds(ExperimentResult result) =>
        Assert.That(
            result.Table("out").Column<double>("Value"),
            Is.EqualTo(result.Runs.Rows<Planned>().Select(run => run.Item1 + new SeededRandom(run.Seed).NextDouble()))
        );

    private sealed record Planned(double Item1, double Item2, int Replicate, long Seed);
}
