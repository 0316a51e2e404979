using CsCheck;

namespace SimRecorder.Tests;

internal sealed class EverySinkTests : FileTest
{
    [Test]
    public void Three_people_over_five_steps_give_the_same_fifteen_rows_in_either_loop_order([Values] bool timeOutside)
    {
        var (path, frame) = (PathOf("people.csv"), new DataFrameSink());
        var recorder = Person.Setup.WriteToMemory().WriteToCsv(path).WriteTo(frame).Build();
        var people = Person.Crowd(3);
        var calls = timeOutside
            ? Enumerable.Range(1, 5).SelectMany(t => people.Select(person => (t, person)))
            : people.SelectMany(person => Enumerable.Range(1, 5).Select(t => (t, person)));
        foreach (var (t, person) in calls)
        {
            person.Age += 10;
            recorder.Record(t, person);
        }

        recorder.Dispose();
        var expected = Enumerable
            .Range(0, 3)
            .SelectMany(id => Enumerable.Range(1, 5).Select(t => $"{t}|{id}|{id + (10 * t)}"))
            .ToList();
        Assert.That(recorder.ToRecording().SortByKey().Lines(), Is.EqualTo(expected));
        Assert.That(frame.ToDataFrame().ToRecording().SortByKey().Lines(), Is.EqualTo(expected));
        Assert.That(
            File.ReadLines(path).Skip(1).Select(line => line.Replace(',', '|')).OrderBy(line => line[2]),
            Is.EqualTo(expected)
        );
    }

    [Test]
    public void Awkward_values_of_every_scalar_come_back_equal_from_every_file_and_from_memory() =>
        ForAll(Scalars.Any.Array[1, 400], 6, items =>
        {
            var setup = Recorder
                .For<Scalars>()
                .WriteToMemory()
                .WriteToCsv(PathOf("a.csv"))
                .WriteToCsv(PathOf("a.csv.gz"));
            var small = new ParquetWriteOptions { RowGroupBytes = 20_000, PartBytes = 50_000 };
            var recorder = setup
                .WriteToParquet(PathOf("a.parquet"), small)
                .WriteToParquetFolder(PathOf("a"), small)
                .Build();
            using (recorder)
                recorder.RecordAll(items);
            var copies = new[] { "a.csv", "a.csv.gz", "a.parquet", "a" }.Select(name => ChildModel.Open(PathOf(name)));
            foreach (var data in copies.Append(recorder.ToRecording()))
            {
                Assert.That(data.Rows<Scalars>().SequenceEqual(items), Is.True);
                Assert.That(
                    data.Column<DateTimeOffset>("Offset").Select(time => time.Offset),
                    Is.EqualTo(items.Select(item => item.Offset.Offset))
                );
                Assert.That(data.Schema["Decimal"].IsNullable, Is.False);
            }
        });

    [Test]
    public void No_agents_or_a_filter_that_is_never_true_give_zero_rows_with_the_full_schema([Values(0, 5)] int agents)
    {
        var (path, frame) = (PathOf("empty.csv"), new DataFrameSink());
        var recorder = Recorder
            .For<Scalars>()
            .WithTimestep()
            .Where(p => false)
            .WriteToParquet(PathOf("empty.parquet"))
            .WriteToParquetFolder(PathOf("parts"))
            .WriteToMemory()
            .WriteToCsv(path)
            .WriteTo(frame)
            .Build();
        recorder.RecordAll(1, Scalars.Any.Array[agents].Generate(new PCG(1, 1), null, out _));
        recorder.Dispose();
        var names = recorder.Schema.Columns.Select(column => column.Name).ToList();
        Assert.That(names, Has.Count.EqualTo(46));
        Assert.That(recorder.ToRecording().Column<Health>("Enum"), Is.Empty);
        Assert.That(
            frame.ToDataFrame().Columns.Select(column => (column.Name, column.Length)),
            Is.EqualTo(names.Select(name => (name, 0L)))
        );
        Assert.That(File.ReadAllText(path), Is.EqualTo(string.Join(',', names) + "\n"));
        foreach (
            var data in new[]
            {
                CsvRecording.Open(path),
                ParquetRecording.Open(PathOf("empty.parquet")),
                ParquetRecording.Open(PathOf("parts")),
            }
        )
        {
            Assert.That(
                (data.Schema.Names(), data.Lines().Count, data.IsComplete),
                Is.EqualTo((recorder.Schema.Names(), 0, true))
            );
        }
    }
}
