using System.ComponentModel.DataAnnotations;
using Epidemic;
using SimRecorder;
using SimRecorder.Tables;

const int lastDay = 150;
var folder = args is [var given] ? given : Path.Combine("out", "sweep");
var counts = Recorder
    .For<Person>()
    .WithTimestep("Day")
    .Aggregate(a => a.Count("Infected", p => p.State == Health.Infected));

var grid = Experiment.Grid([0.04, 0.05, 0.07, 0.1], [5000], (beta, people) => new Params(beta, people));
var result = Experiment.Over(grid).WithReplicates(20).WithSeed(42).OnSlurm().Run(folder, Simulate);
SensitivityStudy.Run(folder + "-sensitivity");

// In a job array, the task that ends last finds every run finished.
if (!result.IsComplete)
    return;

var summary = result
    .Table("outcomes")
    .TableOne("Peak", "PeakDay", "Attack")
    .GroupBy("Beta")
    .HideTotal()
    .WithGroupSizes()
    .Label("Peak", "Infected at the peak")
    .Label("PeakDay", "Day of the peak")
    .Label("Attack", "Ever infected (%)")
    .Build()
    .WithHeader("Outcomes by infection rate");
Console.WriteLine($"\n{summary}");
summary.Save(Path.Combine(folder, "outcomes.html"));
result.Table("daily").Plot("Infected", by: "Beta").SavePng(Path.Combine(folder, "infected.png"), 900, 500);
Console.WriteLine($"\nThe runs are in {Path.GetFullPath(folder)}, beside outcomes.html and infected.png.");

void Simulate(ExperimentRun<Params> run)
{
    var town = new Town(run.Parameters.People, run.Parameters.Beta, run.Random);
    using var daily = counts.WriteTo(run.Table("daily")).Build();
    var peak = 0;
    var peakDay = 0;
    for (var day = 1; day <= lastDay; day++)
    {
        town.Step();
        daily.RecordAll(day, town.People);

        var infected = town.People.Count(p => p.State == Health.Infected);
        if (infected > peak)
        {
            peak = infected;
            peakDay = day;
        }
    }

    var attack = 100.0 * town.People.Count(p => p.State != Health.Susceptible) / town.People.Count;
    Recording.From([new Outcome(peak, peakDay, attack)]).WriteTo(run.Table("outcomes"));
}

internal sealed record Params([property: Display(Name = "Infection rate")] double Beta, int People);

internal sealed record Outcome(int Peak, int PeakDay, double Attack);
