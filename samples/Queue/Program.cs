using Queueing;
using SimRecorder;
using SimRecorder.Tables;

// Does a second server pay? Under common random numbers, both banks see the same customers.
const double closingTime = 5000;
const string folder = "out/queue";
Setting[] settings = [.. Experiment.Grid([0.5, 0.75], [1, 2], (arrivals, servers) => new Setting(arrivals, servers))];
var result = Experiment.Over(settings).WithReplicates(30).WithSeed(1).WithCommonRandomNumbers().Run(folder, Simulate);

// A bank opens empty, so its first minutes are not like the rest.
var states = result.Table("states");
var warmUps = states.SuggestWarmUp("Waiting");
var warmUp = warmUps.Column<double>("WarmUp").Max();
Console.WriteLine($"{warmUps}\n");

// A state counts by how long it lasts, and a customer once.
var overTime = result.Outcomes("states", a =>
    a.After(warmUp).TimeMean("Utilisation", "Utilisation").TimeMean("Waiting", "Queue")
);
var waits = result.Outcomes("waits", a => a.After(warmUp).Mean("Wait", "Wait"));

var estimates = overTime.Estimate();
var theory = Recording.From(settings.SelectMany(Theory.Of));
var beside = estimates.Join(theory, "Arrivals", "Servers", "Outcome");
Console.WriteLine(beside.SimpleTable("Arrivals", "Servers", "Outcome", "Mean", "Low", "High", "Formula").Build());

var comparison = waits
    .CompareWith(new { Servers = 1 })
    .EstimateTable()
    .WithHeader("A second server's effect, in minutes");
Console.WriteLine(comparison);

new[] { estimates.EstimateTable().WithHeader("The bank in its steady state"), comparison }.SaveDocx(
    $"{folder}/queue.docx"
);
waits.Estimate().PlotEstimates("Servers").SavePng($"{folder}/waits.png", 800, 450);
states.PlotWarmUp("Waiting").SavePng($"{folder}/warm-up.png", 900, 450);
Console.WriteLine($"The Word table and the plots are in {folder}.");

static void Simulate(ExperimentRun<Setting> run)
{
    var bank = new Bank(run.Parameters, run.Random);
    using var states = Recorder
        .For<Bank>()
        .Only(bank => bank.Waiting, bank => bank.Utilisation)
        .WithTime(() => bank.Now, "Minute")
        .OnChange()
        .WriteTo(run.Table("states"))
        .Build();
    using var waits = Recorder.For<Customer>().WithTime(() => bank.Now, "Minute").WriteTo(run.Table("waits")).Build();
    bank.Served += waits.Record;

    // The bank is offered after every event. Its last state ends at closing time, which the clock then shows.
    do
    {
        states.Record(bank);
    } while (bank.Step(closingTime));
}
