using BenchmarkDotNet.Attributes;
using Microsoft.Data.Analysis;

namespace SimRecorder.Benchmarks;

/// <summary>From objects to a finished frame.</summary>
public class DataFrameBenchmarks
{
    private readonly Person[] _people = Workload.Population();

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Rows)]
    public DataFrame TypedAppend() => AppendToColumns(Workload.Steps);

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public DataFrame AppendRow()
    {
        var frame = AppendToColumns(steps: 0);
        for (var t = 0L; t < Workload.Steps; t++)
            foreach (var p in _people) frame.Append(new object[] { t, p.Id, p.Age, p.Name, p.Weight, p.BloodType, p.HeartRate, p.Iq }, inPlace: true);
        return frame;
    }

    [Benchmark(OperationsPerInvoke = Workload.Rows)]
    public DataFrame SimRecorder()
    {
        var sink = new DataFrameSink();
        Workload.Record(Workload.Setup.WriteTo(sink), _people, Workload.Steps);
        return sink.ToDataFrame();
    }

    private DataFrame AppendToColumns(int steps)
    {
        Int64DataFrameColumn timestep = new("Timestep"), id = new("Id");
        Int32DataFrameColumn age = new("Age"), heartRate = new("HeartRate"), iq = new("Iq");
        StringDataFrameColumn name = new("Name"), bloodType = new("BloodType");
        DoubleDataFrameColumn weight = new("Weight");
        for (var t = 0; t < steps; t++)
        {
            foreach (var p in _people)
            {
                timestep.Append(t);
                id.Append(p.Id);
                age.Append(p.Age);
                name.Append(p.Name);
                weight.Append(p.Weight);
                bloodType.Append(p.BloodType);
                heartRate.Append(p.HeartRate);
                iq.Append(p.Iq);
            }
        }

        return new DataFrame(timestep, id, age, name, weight, bloodType, heartRate, iq);
    }
}
