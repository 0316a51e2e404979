using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using SimRecorder;
using SimRecorder.Tests.Child;

Unix.BeMortal();
if (args is ["rerun", var rerunFolder, var rerunRows, var rerunEnding])
    return Rerun.Run(rerunFolder, long.Parse(rerunRows, CultureInfo.InvariantCulture), rerunEnding);
if (args is ["files", .. var scenario])
    return FileScenarios.Run(scenario);

if (args is ["walk", var folder, .. var stall])
{
    Walk.RunUntilStopped(folder, stall.FirstOrDefault());
    return 0;
}

if (args is ["sampled-study", var sampledFolder])
{
    Console.WriteLine("started");
    Console.WriteLine(SampledStudy.Run(sampledFolder, Console.Out).IsComplete ? "complete" : "incomplete");
    return 0;
}

if (args is ["built", var builtFolder])
{
    Console.WriteLine($"Generates code: {RuntimeFeature.IsDynamicCodeSupported}");
    BuiltProgram.Run(AssemblyLoadContext.Default, builtFolder);
    return 0;
}

if (args is ["answer", var answerFolder, var storage, var answer])
{
    var answers = Experiment.Over(Enumerable.Range(0, 40)).OnSlurm();
    (storage == "packed" ? answers.WithPackedRuns() : answers).Run(answerFolder, run =>
        Recording.From([new { Answer = int.Parse(answer, CultureInfo.InvariantCulture) }]).WriteTo(run.Table("answers"))
    );
    return 0;
}

if (args is ["faulty-study", .. var faulty])
    return FaultyStudy.Run(faulty);
if (args is ["faulty-output", var faultyFolder, var faultyName])
    return FaultyOutput.Run(faultyFolder, faultyName);
if (args is ["dying-study", .. var dying])
    return DyingStudy.Run(dying);
if (args is ["killed-study", .. var killed])
    return KilledStudy.Run(killed);
if (args is ["large-study", .. var study])
    return LargeStudy.Run(study);
if (args is ["local-clock", var clockFolder])
    return LocalClock.Run(clockFolder);
if (args is ["large", var largeJob, var largeFolder, var largeSize])
    return LargeInput.Run(largeJob, largeFolder, largeSize);

// A model for tests to kill, or to end in some other way. Arguments: where to write, how many rows, how to end.
var (path, rows, ending) = (args[0], long.Parse(args[1], CultureInfo.InvariantCulture), args[2]);
var exit = () =>
{
    Environment.Exit(0);
    return true;
};
var setup = Recorder
    .For<Entry>()
    .WithKey(e => e.Serial)
    .WithColumn("Exits", e => ending == "exit-in-getter" && e.Serial == rows && exit());
setup = Path.GetExtension(path) switch
{
    ".parquet" => setup.WriteToParquet(path),
    "" => setup.WriteToParquetFolder(path, new ParquetWriteOptions { PartBytes = 100_000 }),
    _ => setup.WriteToCsv(path),
};

var recorder = setup.Build();
Console.WriteLine("started");
try
{
    for (var serial = 0L; serial < rows; serial++)
        recorder.Record(Entry.Number(serial));
    if (ending == "dispose")
        recorder.Dispose();
}
catch (SinkException error)
{
    Console.WriteLine(error.Message);
    return 3;
}

switch (ending)
{
    case "exit":
        exit();
        break;
    case "exit-in-getter":
        recorder.Record(Entry.Number(rows));
        break;
    case "throw":
        throw new InvalidOperationException("The model has failed.");
    case "sleep":
        Thread.Sleep(TimeSpan.FromMinutes(2));
        break;
    case "keep-recording":
        new Thread(() =>
        {
            for (var serial = rows; ; serial++)
                recorder.Record(Entry.Number(serial));
        })
        {
            IsBackground = true,
        }.Start();
        break;
}

return 0;
