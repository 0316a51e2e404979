using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using Perfolizer.Horology;
using SimRecorder.Benchmarks;

// With no arguments, prints every ratio. Each part can be named to run alone, as in `Moving CSV`. Options go to
// BenchmarkDotNet.
switch (args)
{
    case []:
        string[] otherParts =
        [
            "summary",
            "answers",
            "reading",
            "viewing",
            "shapes",
            "no-codegen",
            "crowd",
            "cold",
            "hold-up",
            "start-up",
            "sizes",
            "streaming",
            "sweeps",
            "resuming",
            "regression",
        ];
        foreach (var part in Enum.GetNames<Shape>().Concat(otherParts))
        {
            foreach (var line in ChildProcess.Lines(part))
                Console.WriteLine(line);
        }

        break;
    case [var name, .. var only] when Enum.TryParse<Shape>(name, out var shape):
        Jobs.Compare(shape, only);
        break;
    case ["summary"]:
        Jobs.Summary();
        break;
    case ["shapes"]:
        ModelShapes.Compare();
        break;
    case ["answers"]:
        Answers.Compare();
        break;
    case ["reading", .. var only]:
        Reading.Compare(only);
        break;
    case ["viewing"]:
        Viewing.Compare();
        break;
    case ["answer", var job, var path]:
        Answers.Once(job, path);
        break;
    case ["no-codegen"]:
        Jobs.WithoutCodeGeneration();
        break;
    case ["crowd"]:
        Crowd.Measure();
        break;
    case ["cold"]:
        Jobs.Cold();
        break;
    case ["hold-up"]:
        Jobs.HoldUp();
        break;
    case ["start-up"]:
        Footprint.StartUp();
        break;
    case ["sizes"]:
        Footprint.Sizes();
        break;
    case ["streaming"]:
        Streaming.Compare();
        break;
    case ["sweeps"]:
        Sweeps.Compare();
        break;
    case ["resuming"]:
        Resuming.Compare();
        break;
    case ["resume", var folder, var identity, var count, var layout]:
        Resuming.Once(folder, isVouched: identity == "version", count, isPacked: layout == "packed");
        break;
    case ["regression"]:
        Regressions.Compare();
        break;
    case ["first-build"]:
        Console.WriteLine(Footprint.BuildMilliseconds());
        break;
    case ["once", var job, var side]:
        Jobs.Once(job, isPeer: side == "peer");
        break;
    case ["stream", var job, var path]:
        Streaming.Once(job, path);
        break;
    case ["small-runs", var count, var layout]:
        Sweeps.SmallRuns(count, isPacked: layout == "packed");
        break;
    default:
        RunBenchmarkDotNet(args);
        break;
}

static void RunBenchmarkDotNet(string[] args)
{
    // The runtime goes on compiling for a dozen iterations, and takes a core from whatever uses two.
    var job = Job
        .Default.WithWarmupCount(20)
        .WithIterationCount(15)
        .WithIterationTime(TimeInterval.FromMilliseconds(200))
        .AsDefault();
    var config = DefaultConfig
        .Instance.AddJob(job)
        .AddDiagnoser(new MemoryDiagnoser(new MemoryDiagnoserConfig(displayGenColumns: false)))
        .AddColumn(StatisticColumn.Median);
    BenchmarkSwitcher.FromAssembly(typeof(Workload).Assembly).Run(args, config);
}
