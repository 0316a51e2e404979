using System.Diagnostics;
using System.Globalization;
using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

/// <summary>A model that records in a process of its own.</summary>
internal sealed class ChildModel : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _messages;

    /// <param name="path">Where it writes: a name without an extension is a Parquet folder.</param>
    /// <param name="rows">How many rows it records.</param>
    /// <param name="ending">What it does then.</param>
    public ChildModel(string path, long rows, string ending)
        : this([path, rows.ToString(CultureInfo.InvariantCulture), ending]) { }

    public ChildModel(string[] arguments)
        : this(Command(arguments)) { }

    public ChildModel(ProcessStartInfo start)
    {
        _process = Process.Start(start)!;
        _messages = _process.StandardError.ReadToEndAsync();
        AwaitLine("started");
    }

    public int Id => _process.Id;

    /// <summary>What it has written to its standard error, once it has ended.</summary>
    public string Messages => _messages.Result;

    public static ProcessStartInfo Command(params string[] arguments) =>
        Programs.Managed(typeof(Entry).Assembly.Location, arguments);

    public static Recording Open(string path) =>
        Path.GetExtension(path) is "" or ".parquet" ? ParquetRecording.Open(path) : CsvRecording.Open(path);

    /// <summary>Holds a table to the first rows that the model records, and says how many it has.</summary>
    public static long AssertPrefix(Recording data)
    {
        var serial = 0L;
        foreach (var batch in data.ReadBatches())
        {
            for (var row = 0; row < batch.RowCount; row++, serial++)
            {
                var found = new Entry(
                    batch.Values<long>(0)[row],
                    batch.Values<string>(1)[row],
                    batch.Values<double>(2)[row]
                );
                if (found != Entry.Number(serial))
                    Assert.Fail($"Row {serial} is {found}.");
            }
        }

        Assert.That(data.RowCount, Is.EqualTo(serial));
        return serial;
    }

    public void AwaitLine(string line) => Assert.That(_process.StandardOutput.ReadLine(), Is.EqualTo(line));

    public (int ExitCode, string Output) WaitForExit()
    {
        var output = _process.StandardOutput.ReadToEndAsync();
        Assert.That(_process.WaitForExit(TimeSpan.FromSeconds(50)), Is.True, "The model did not end.");
        return (_process.ExitCode, output.Result.Replace(Environment.NewLine, "\n", StringComparison.Ordinal));
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
