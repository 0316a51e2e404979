using System.Globalization;

namespace SimRecorder.Tests;

[Explicit("Needs a Python with SALib, which .ci/run installs and names in SALIB_PYTHON.")]
[Category("OutsidePrograms")]
internal sealed class IndicesAgainstSaLibTests : ExperimentTest
{
    // SALib has B after the mixed points, and we have it before them. Its first-order index is centred on all outcomes.
    private const string Script = """
        import sys, numpy as np
        from SALib.analyze import morris, sobol
        runs = np.loadtxt("runs.csv", delimiter=",", skiprows=1)
        problem = {"num_vars": 8, "names": list("ABCDEFGH"), "bounds": [[0, 1]] * 8}
        if sys.argv[1] == "sobol":
            y = runs[:, 8].reshape(-1, 10)[:, [0, *range(2, 10), 1]]
            found = sobol.analyze(problem, y.ravel(), calc_second_order=False, num_resamples=1000, seed=1)
            a, mixed, b = y[:, :1], y[:, 1:9], y[:, 9:]
            shift = (y.mean() - y[:, [0, 9]].mean()) * (mixed - a).mean(0) / y[:, [0, 9]].var()
            numbers = [found["S1"] + shift, found["ST"], found["S1_conf"]]
        else:
            found = morris.analyze(problem, runs[:, :8], runs[:, 8], num_levels=4, seed=1)
            numbers = [found["mu_star"], found["mu"], found["sigma"]]
        print(*[repr(float(number)) for column in numbers for number in column], sep="\n")
        """;

    private static DesignSpace<Point> Cube =>
        Design.Of(d => new Point(
            d.Uniform("A", 0, 1),
            d.Uniform("B", 0, 1),
            d.Uniform("C", 0, 1),
            d.Uniform("D", 0, 1),
            d.Uniform("E", 0, 1),
            d.Uniform("F", 0, 1),
            d.Uniform("G", 0, 1),
            d.Uniform("H", 0, 1)
        ));

    [Test]
    public void Sobols_indices_of_a_random_model_agree()
    {
        var design = Cube.Sensitivity(1024, seed: 1);
        var (outcomes, theirs) = Both(design, "sobol");
        var ours = design.Indices(outcomes);
        Assert.That(ours.Column<double>("First"), Is.EqualTo(theirs[0]).Within(1e-6));
        Assert.That(ours.Column<double>("Total"), Is.EqualTo(theirs[1]).Within(1e-6));

        // Two bootstraps differ by their own resamples.
        var margins = ours.Column<double>("FirstHigh")
            .Zip(ours.Column<double>("FirstLow"), (high, low) => (high - low) / 2);
        Assert.That(margins, Is.EqualTo(theirs[2]).Within(15).Percent);
    }

    [Test]
    public void Morriss_effects_of_a_random_model_agree()
    {
        var design = Cube.Screening(12, seed: 1);
        Assert.That(design, Has.Count.EqualTo(12 * 9), "SALib needs the sets that repeat.");
        var (outcomes, theirs) = Both(design, "morris");
        var ours = design.Effects(outcomes);
        Assert.That(((string[])["MuStar", "Mu", "Sigma"]).Select(ours.Column<double>), Is.EqualTo(theirs).Within(1e-6));
    }

    private (Outcomes Ours, double[][] Theirs) Both(IEnumerable<Point> design, string method)
    {
        var outcomes = Experiment
            .Over(design)
            .WithPackedRuns()
            .WithProgress(TextWriter.Null)
            .Run(Study, run =>
            {
                var (a, b, c, d, e, f, g, _) = run.Parameters;
                var value =
                    (3 * a) + (4 * b * c) + Math.Sin(6 * d) + (e * e * f) + ((1 + g) * 0.5 * run.Random.Normal());
                Recording.From([value]).WriteTo(run.Table("out"));
            })
            .Outcomes("out", a => a.Max("Value", "Y"));
        var runs = outcomes.ToRecording();
        var values = runs.Rows<Point>().Zip(runs.Column<double>("Y")).ToDictionary();
        Recording
            .From(
                design.Select(p => new
                {
                    p.A,
                    p.B,
                    p.C,
                    p.D,
                    p.E,
                    p.F,
                    p.G,
                    p.H,
                    Y = values[p],
                })
            )
            .WriteToCsv(PathOf("runs.csv"));
        File.WriteAllText(PathOf("check.py"), Script);
        var lines = Run(Environment.GetEnvironmentVariable("SALIB_PYTHON") ?? "python3", "check.py", method)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return (outcomes, [.. lines.Select(line => double.Parse(line, CultureInfo.InvariantCulture)).Chunk(8)]);
    }

    private sealed record Point(double A, double B, double C, double D, double E, double F, double G, double H);
}
