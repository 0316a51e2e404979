using System.Globalization;
using SimRecorder.Tables;

namespace SimRecorder.Tests.Child;

/// <summary>Jobs at the limits that the manual states, for tests to run with a small heap.</summary>
internal static class LargeInput
{
    private const int Rows = 300;

    /// <summary>Prints what each step has found.</summary>
    public static int Run(string job, string folder, string size)
    {
        Directory.SetCurrentDirectory(folder);
        var count = int.Parse(size, CultureInfo.InvariantCulture);
        if (job == "wide-csv")
            WideCsv(count);
        else if (job == "long-text")
            ShortOfMemory.LongText(rows: 300_000_000 / count, length: count);
        else if (job == "full-heap")
            ShortOfMemory.FullHeap(seed: count);
        else if (job == "questions")
            ShortOfMemory.Questions(count);
        else if (job.Split(':') is ["customers", var way])
            Console.WriteLine(string.Join('\n', Customers.Answers(way, count)));
        else
            SaveTable(count, job);
        return 0;
    }

    private static void WideCsv(int columns)
    {
        string Line(int row) => string.Join(',', Enumerable.Range(0, columns).Select(column => $"r{row}c{column}"));
        File.WriteAllLines("theirs.csv", Enumerable.Range(0, Rows + 1).Select(Line));
        var last = $"r0c{columns - 1}";
        CsvRecording.Open("theirs.csv").WriteToCsv("ours.csv");
        Print(() => File.ReadLines("ours.csv").SequenceEqual(File.ReadLines("theirs.csv")));
        var data = CsvRecording.Open("ours.csv");
        Print(() => data.ToString().Contains($"r{Rows}c0", StringComparison.Ordinal));
        Print(() => data.Head(Rows).Column<string>(last)[^1]);
        Print(() => data.ToDataFrame().ToRecording().Column<string>(last)[^1]);
    }

    private static void SaveTable(int cells, string path)
    {
        var rows = Enumerable.Range(1, (cells / 4) - 1).Select(id => (id, id * 0.37, $"agent {id}", id % 7));
        var table = Recording.From(rows).Style().Build();
        if (path.EndsWith(".xlsx", StringComparison.Ordinal))
            table.SaveXlsx(path);
        else if (path.EndsWith(".docx", StringComparison.Ordinal))
            table.SaveDocx(path);
        else
            table.Save(path);
        Print(() => table.Rows.Sum(row => row.Count));
    }

    // In a frame of its own, so that a debug build lets go of each step's rows.
    private static void Print(Func<object> step) => Console.WriteLine(step());
}
