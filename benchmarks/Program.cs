using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using Perfolizer.Horology;
using SimRecorder.Benchmarks;

if (args is ["footprint", .. var rest])
{
    Footprint.Run(rest);
    return;
}

if (args is ["sweeps", .. var size])
{
    Sweeps.Run(size);
    return;
}

if (args is ["in-turns"])
{
    InTurns.Run();
    return;
}

// The runtime goes on compiling for a dozen iterations, and takes a core from whatever uses two.
var job = Job.Default.WithWarmupCount(20).WithIterationCount(15).WithIterationTime(TimeInterval.FromMilliseconds(200)).AsDefault();
var config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(new MemoryDiagnoser(new MemoryDiagnoserConfig(displayGenColumns: false))).AddColumn(StatisticColumn.Median);
BenchmarkSwitcher.FromAssembly(typeof(Workload).Assembly).Run(args.Length == 0 ? ["--filter", "*"] : args, config);
