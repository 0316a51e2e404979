using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class SensitivityTests : ExperimentTest
{
    private static DesignSpace<Point> Cube =>
        Design.Of(d => new Point(
            d.Uniform("X", -Math.PI, Math.PI),
            d.Uniform("Y", -Math.PI, Math.PI),
            d.Uniform("Z", -Math.PI, Math.PI)
        ));

    [Test]
    public void The_Ishigami_function_has_its_known_indices()
    {
        var design = Cube.Sensitivity(4096, seed: 1);
        var indices = design.Indices(OutcomesOf(design, Ishigami));
        double[] first = [0.314, 0.442, 0],
            total = [0.558, 0.442, 0.244];
        Assert.That(
            indices.Schema.Names(),
            Is.EqualTo(
                "Outcome Factor First FirstLow FirstHigh Total TotalLow TotalHigh "
                    + "Unexplained UnexplainedLow UnexplainedHigh Points Missing Reason"
            )
        );
        Assert.That(indices.Column<double>("First"), Is.EqualTo(first).Within(0.02));
        Assert.That(indices.Column<double>("Total"), Is.EqualTo(total).Within(0.02));
        foreach (var (name, truth) in new[] { ("First", first), ("Total", total) })
        {
            var bounds = indices.Column<double>(name + "Low").Zip(indices.Column<double>(name + "High"), truth);
            Assert.That(
                bounds.Select(index => Math.Min(index.Third - index.First, index.Second - index.Third)),
                Is.All.InRange(0.001, 0.05)
            );
        }
    }

    [Test]
    public void A_larger_design_reuses_the_runs_and_either_size_can_be_read_from_the_folder()
    {
        var (few, more) = (Cube.Sensitivity(16, seed: 2), Cube.Sensitivity(40, seed: 2));
        var before = few.Indices(OutcomesOf(few, Ishigami)).Lines();
        Assert.That(Run(more, Ishigami).ReusedRuns, Is.EqualTo(80));

        var outcomes = Experiment.Open(Study).Outcomes("out", a => a.Max("Result", "F"));
        Assert.That(few.Indices(outcomes).Lines(), Is.EqualTo(before));
        Assert.That(more.Indices(outcomes).Column<long>("Points"), Is.All.EqualTo(40));
        Refused<ArgumentException>(
            () => Cube.Sensitivity(41, seed: 2).Indices(outcomes),
            "another design",
            "set 201 of 205"
        );
        Refused<ArgumentException>(() => Cube.Sensitivity(16, seed: 3).Indices(outcomes), "another design");
        Refused<ArgumentException>(
            () => Design.Of(d => d.Uniform("X", 0, 1)).Screening(2).Effects(outcomes),
            "X, Y, Z, not Value"
        );
    }

    [Test]
    public void A_failed_run_or_a_NaN_takes_out_its_whole_point_and_no_other()
    {
        var design = Cube.Sensitivity(32, seed: 1);
        var points = design.Chunk(5).ToList();
        var failure = Refused<ExperimentException>(() => Run(design, point => point == points[3][4]
                    ? throw new FormatException()
                : point == points[20][0] ? double.NaN
                : Ishigami(point)));
        var indices = design.Indices(Experiment.Open(Study).Outcomes("out", a => a.Max("Result")));
        Assert.That(
            design.Indices(failure.Result.Outcomes("out", a => a.Max("Result"))).Lines(),
            Is.EqualTo(indices.Lines())
        );

        var kept = points
            .Where((_, index) => index is not (3 or 20))
            .Select(block => Array.ConvertAll(block, Ishigami))
            .ToList();
        var mean = kept.SelectMany(y => y.Take(2)).Average();
        var variance = kept.SelectMany(y => y.Take(2)).Average(y => (y - mean) * (y - mean));
        int[] mixed = [2, 3, 4];
        Assert.That(
            indices.Column<double>("First"),
            Is.EqualTo(mixed.Select(i => kept.Average(y => (y[1] - mean) * (y[i] - y[0])) / variance)).Within(1e-12)
        );
        Assert.That(
            indices.Column<double>("Total"),
            Is.EqualTo(mixed.Select(i => kept.Average(y => Math.Pow(y[0] - y[i], 2)) / 2 / variance)).Within(1e-12)
        );
        Assert.That(indices.Select("Points", "Missing").Lines(), Is.All.EqualTo("30|2"));
        Assert.That(
            indices.SensitivityTable().ToMarkdown(),
            Does.Contain("from 30 sample points").And.Contain("up to 2 more")
        );
        Assert.That(indices.PlotSensitivity().Axes.Title.Label.Text, Does.Contain("left out for lack of a value: 2"));
    }

    [Test]
    public void A_constant_outcome_has_no_indices_and_says_why()
    {
        var design = Cube.Sensitivity(8);
        var indices = design.Indices(OutcomesOf(design, point => point.X + 0.1 - point.X + 100));
        Assert.That(indices.Select("First", "TotalHigh").Lines(), Is.All.EqualTo("null|null"));
        Assert.That(indices.Column<string>("Reason"), Is.All.Contains("constant"));
        Assert.That(indices.SensitivityTable().ToMarkdown(), Does.Contain("F: The outcome is constant"));
        var plot = indices.PlotSensitivity();
        Assert.That(plot.Axes.Title.Label.Text, Does.Contain("constant"));
        Assert.That(plot.GetImage(400, 200).GetArrayGrayscale(), Has.Some.LessThan(128));
    }

    [Test]
    public void Indices_that_rest_on_a_few_runs_say_so()
    {
        var design = Cube.Sensitivity(256, seed: 1);
        var run = Run(design, point => point.X);
        Recording Of(double least) =>
            design.Indices(run.Outcomes("out", "Rare", rows => rows.Column<double>("X")[0] > least ? 1 : 0));
        Assert.That(Of(least: 3.1).Column<string>("Reason"), Is.All.Contains("unreliable"));
        Assert.That(Of(least: 3.1).Column<double?>("Total"), Is.All.Not.Null);
        Assert.That(Of(least: 2).Column<string>("Reason"), Is.All.Null);
    }

    [Test]
    public void Screening_scales_whole_numbers_and_options_by_the_step_that_they_take([Values(2, 4, 6)] int levels)
    {
        var design = Design
            .Of(d => (d.Integer("A", 0, 1), d.Integer("B", 1, 3), d.Choice("C", 0, 1), d.Integer("D", 7, 7)))
            .Screening(20, levels: levels);
        var result = Over(design.ToArray())
            .WithPackedRuns()
            .Run(Study, run =>
            {
                var (a, b, c, d) = run.Parameters;
                Recording.From([new { Sum = a + b + c + d }]).WriteTo(run.Table("out"));
            });
        var effects = design.Effects(result.Outcomes("out", a => a.Max("Sum")));
        Assert.That(
            effects.Select("MuStar", "Mu", "Sigma").Lines(),
            Is.EqualTo(new[] { "1|1|0", "2|2|0", "1|1|0", "0|0|0" })
        );
    }

    [Test]
    public void Discrete_sets_are_run_once_and_their_replicates_averaged_for_each_group()
    {
        var design = Design
            .Of(d => new
            {
                A = d.Integer("A", 0, 1),
                B = d.Choice("B", 0, 2),
                Tags = new[] { "x" },
            })
            .Sensitivity(512);
        var result = Experiment
            .Over(design, m => m.WithJsonColumn(p => p.Tags))
            .WithReplicates(2)
            .WithProgress(TextWriter.Null)
            .Run(Study, run =>
            {
                var (a, b, noise) = (
                    run.Parameters.A,
                    run.Parameters.B,
                    (run.Replicate - 0.5) * 100 * run.Parameters.A
                );
                Recording
                    .From([new { Kind = "sum", Y = 1e9 + a + b + noise }, new { Kind = "first", Y = 0.0 + a }])
                    .WriteTo(run.Table("out"));
            });
        var indices = design.Indices(result.Outcomes("out", a => a.GroupBy("Kind").Mean("Y")));
        Assert.That(result.Runs.RowCount, Is.EqualTo(8));
        Assert.That(
            indices.Select("Kind", "Factor").Lines(),
            Is.EqualTo(new[] { "first|A", "first|B", "sum|A", "sum|B" })
        );
        Assert.That(indices.Column<double>("Total"), Is.EqualTo(new[] { 1, 0, 0.2, 0.8 }).Within(0.02));
        Assert.That(indices.Column<double>("First"), Is.EqualTo(new[] { 1, 0, 0.2, 0.8 }).Within(0.02));
        Refused<InvalidOperationException>(() => indices.PlotSensitivity(), "Kind", "Where");

        var opened = Experiment.Open(Study).Outcomes("out", a => a.GroupBy("Kind").Mean("Y"));
        Assert.That(
            design.Indices(opened, mapping: m => m.WithJsonColumn(p => p.Tags)).Lines(),
            Is.EqualTo(indices.Lines())
        );
    }

    [Test]
    public void Screening_gives_a_linear_factor_its_slope_over_its_range_and_a_bent_one_a_spread()
    {
        var design = Cube.Screening(40, seed: 1);
        var effects = design.Effects(OutcomesOf(design, point => (-3 * point.X) + (point.Y * point.Y)));

        // A step of Y goes from -1/3 of pi to pi, or from -pi to 1/3 of it.
        var ofSquare = 8.0 / 9 * Math.PI * Math.PI * 1.5;
        Assert.That(effects.Column<double>("MuStar"), Is.EqualTo(new[] { 6 * Math.PI, ofSquare, 0 }).Within(1e-9));
        Assert.That(effects.Column<double>("Mu")[0], Is.EqualTo(-6 * Math.PI).Within(1e-9));
        Assert.That(effects.Column<double>("Sigma"), Is.EqualTo(new[] { 0, ofSquare, 0 }).Within(0.5));
        Assert.That(
            effects.SensitivityTable().ToMarkdown(),
            Does.Contain("18.8 (18.8, 18.8)").And.Contain("from 40 trajectories")
        );
    }

    [Test]
    public void Screening_tries_every_option_of_a_choice()
    {
        var design = Design.Of(d => d.Choice("Kind", 0, 1, 2, 3, 4, 5, 6)).Screening(30);
        Assert.That(design, Is.EquivalentTo(Enumerable.Range(0, 7)));
    }

    [Test]
    public void The_table_and_the_chart_show_the_indices_also_from_a_file()
    {
        var design = Cube.Sensitivity(64, seed: 1);
        design.Indices(OutcomesOf(design, Ishigami), level: 0.9).WriteToCsv(PathOf("indices.csv"));
        var indices = CsvRecording.Open(PathOf("indices.csv"));
        var (total, low, high) = (
            indices.Column<double>("Total"),
            indices.Column<double>("TotalLow"),
            indices.Column<double>("TotalHigh")
        );
        Assert.That(
            indices.SensitivityTable().ToMarkdown(),
            Does.Contain(FormattableString.Invariant($"{total[0]:F2} ({low[0]:F2}, {high[0]:F2})"))
                .And.Contain("Total (90% CI)")
        );

        var bars = indices.PlotSensitivity().GetPlottables<ScottPlot.Plottables.BarPlot>().Last().Bars;
        Assert.That(bars.OrderBy(bar => bar.Position).Select(bar => bar.Value), Is.EqualTo(total.Order()));
        Refused<ArgumentException>(() => indices.Select("Outcome", "Factor").SensitivityTable(), "Indices or Effects");
    }

    private static double Ishigami(Point p) =>
        Math.Sin(p.X) + (7 * Math.Pow(Math.Sin(p.Y), 2)) + (0.1 * Math.Pow(p.Z, 4) * Math.Sin(p.X));

    private ExperimentResult Run(IEnumerable<Point> design, Func<Point, double> model) =>
        Experiment
            .Over(design)
            .WithProgress(TextWriter.Null)
            .WithPackedRuns()
            .Run(Study, run => Recording.From([new { Result = model(run.Parameters) }]).WriteTo(run.Table("out")));

    private Outcomes OutcomesOf(IEnumerable<Point> design, Func<Point, double> model) =>
        Run(design, model).Outcomes("out", a => a.Max("Result", "F"));

    private sealed record Point(double X, double Y, double Z);
}
