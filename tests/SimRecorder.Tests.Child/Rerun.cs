using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;

namespace SimRecorder.Tests.Child;

/// <summary>A model that writes to every kind of file at once, and ends in some way.</summary>
public static class Rerun
{
    public static readonly string[] Outputs = ["run.csv", "run.csv.gz", "run.parquet", "parts"];

    public static Recorder<Entry> Build(string folder) =>
        Recorder
            .For<Entry>()
            .WithKey(entry => entry.Serial)
            .WriteToCsv(Path.Combine(folder, Outputs[0]))
            .WriteToCsv(Path.Combine(folder, Outputs[1]))
            .WriteToParquet(Path.Combine(folder, Outputs[2]), new() { RowGroupBytes = 200_000 })
            .WriteToParquetFolder(Path.Combine(folder, Outputs[3]), new() { PartBytes = 200_000 })
            .Build();

    /// <summary>How many rows it had been told were accepted when it died.</summary>
    public static long Accepted(string folder) => BitConverter.ToInt64(File.ReadAllBytes(folder + ".accepted"));

    public static int Run(string folder, long rows, string ending)
    {
        var signals = 0;
        using var handler =
            ending == "handler-first" ? PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle) : null;
        using var recorder = Build(folder);
        using var later = ending == "handler-last" ? PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle) : null;
        using var shared = MemoryMappedFile.CreateFromFile(folder + ".accepted", FileMode.Create, null, sizeof(long));
        using var accepted = shared.CreateViewAccessor();
        Console.WriteLine("started");
        for (var serial = 0L; serial < rows; serial++)
        {
            recorder.Record(Entry.Number(serial));
            accepted.Write(0, serial + 1);

            // Each third of the rows waits for a signal.
            if ((handler ?? later) is not null && serial > 0 && serial % (rows / 3) == 0)
            {
                Console.WriteLine("waiting");
                SpinWait.SpinUntil(() => Volatile.Read(ref signals) >= serial / (rows / 3));
            }
        }

        if (ending == "throw")
            throw new InvalidOperationException("The model has failed.");
        if (ending == "sleep")
        {
            Console.WriteLine("waiting");
            Thread.Sleep(TimeSpan.FromMinutes(2));
        }

        return 0;

        void Handle(PosixSignalContext signal)
        {
            signal.Cancel = true;
            Interlocked.Increment(ref signals);
        }
    }
}
