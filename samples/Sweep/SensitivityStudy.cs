using Epidemic;
using SimRecorder;
using SimRecorder.Tables;

/// <summary>Which of four uncertain parameters decide how large the epidemic gets?</summary>
internal static class SensitivityStudy
{
    private const int LastDay = 150;

    private static readonly RecorderBuilder<Person> Counts = Recorder
        .For<Person>()
        .WithTimestep("Day")
        .Aggregate(a =>
            a.Count("Infected", p => p.State == Health.Infected).Count("Ever", p => p.State != Health.Susceptible)
        );

    public static void Run(string folder)
    {
        var space = Design.Of(d => new Scenario(
            d.Uniform("Infection rate", 0.02, 0.1),
            d.Integer("Contacts", 2, 12),
            d.Integer("First cases", 5, 20),
            d.Choice("People", 800, 1000, 1200)
        ));
        var design = space.Sensitivity(1024, seed: 1);

        // The second replicate tells the town's own chance from the factors' effects.
        var result = Experiment
            .Over(design)
            .WithReplicates(2)
            .WithSeed(42)
            .WithPackedRuns()
            .OnSlurm()
            .Run(folder, Simulate);
        if (!result.IsComplete)
            return;

        var outcomes = result.Outcomes("daily", a =>
            a.Max("Infected", "Infected at the peak").Max("Ever", "Ever infected")
        );
        var indices = design.Indices(outcomes);
        var table = indices.SensitivityTable().WithHeader("What the size of the epidemic depends on");
        Console.WriteLine($"\n{table}");
        table.Save(Path.Combine(folder, "indices.html"));
        indices.PlotSensitivity("Infected at the peak").SavePng(Path.Combine(folder, "indices.png"), 900, 400);
        Console.WriteLine($"\nThe runs are in {Path.GetFullPath(folder)}, beside indices.html and indices.png.");
    }

    private static void Simulate(ExperimentRun<Scenario> run)
    {
        var (beta, contacts, firstCases, people) = run.Parameters;
        var town = new Town(people, beta, run.Random, contacts, firstCases);
        using var daily = Counts.WriteTo(run.Table("daily")).Build();
        for (var day = 1; day <= LastDay; day++)
        {
            town.Step();
            daily.RecordAll(day, town.People);
        }
    }

    private sealed record Scenario(double Beta, int Contacts, int FirstCases, int People);
}
