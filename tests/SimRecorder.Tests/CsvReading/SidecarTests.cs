using System.Text;
using System.Text.Json.Nodes;
using CsCheck;

namespace SimRecorder.Tests;

internal sealed class SidecarTests : FileTest
{
    private static readonly CsvWriteOptions Append = new() { IfExists = ExistingFile.Append };

    [Test]
    public void Every_scalar_comes_back_exactly() =>
        ForAll(
            Gen.Select(Scalars.Any.Array[0, 700], Gen.OneOf(',', ';', '\t', ' '), Gen.Bool),
            12,
            ((Scalars[] Items, char Separator, bool Flag) run) =>
            {
                var path = PathOf(run.Items.Length % 2 == 0 ? "all.csv" : "all.csv.gz");
                Recording
                    .From(run.Items)
                    .WriteTo(
                        new CsvSink(path, new CsvWriteOptions { Separator = run.Separator, GuardFormulas = run.Flag })
                    );
                var data = CsvRecording.Open(path);
                Assert.That(data.IsComplete, Is.True);
                Scalars.AssertRecorded(data, run.Items, value => value is Enum ? value.ToString() : value);
                Assert.That(
                    data.Column<Tiny?>("MaybeFlagsEnum"),
                    Is.EqualTo(run.Items.Select(item => item.MaybeFlagsEnum))
                );
            }
        );

    [Test]
    [SetCulture("de-DE")]
    public void Every_double_comes_back_bit_for_bit_in_any_culture()
    {
        var random = new Random(1);
        double[] numbers =
        [
            -0.0,
            1.5,
            double.Epsilon,
            double.MaxValue,
            double.NegativeInfinity,
            .. Enumerable
                .Range(0, 20_000)
                .Select(_ => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-1070, 1020))),
        ];
        Recording.From(numbers).WriteToCsv(PathOf("a.csv"));
        var read = CsvRecording.Open(PathOf("a.csv")).Column<double>("Value");
        Assert.That(
            read.Select(BitConverter.DoubleToInt64Bits),
            Is.EqualTo(numbers.Select(BitConverter.DoubleToInt64Bits))
        );
    }

    [Test]
    public void A_file_of_many_chunks_comes_back_in_order(
        [Values("a.csv", "a.csv.gz")] string name,
        [Values] bool hasLongText
    )
    {
        var random = new Random(2);
        string?[] texts = [null, "a\n\"b\"\n", "\"\n", "\uFEFFmarked", new('\n', 300), .. Scalars.AwkwardTexts];
        var cells = Enumerable.Range(0, 60_000).Select(_ => texts[random.Next(texts.Length)]).ToArray();
        cells[50_000] = hasLongText ? new string('x', 300_000) : null;
        Recording.From(cells).WriteToCsv(PathOf(name));
        Assert.That(CsvRecording.Open(PathOf(name)).Column<string?>("Value").SequenceEqual(cells), Is.True);

        (string? Text, int Number)[] rows = [.. cells.Select((text, number) => (text, number))];
        Recording.From(rows).WriteToCsv(PathOf(name));
        Assert.That(CsvRecording.Open(PathOf(name)).Rows<(string?, int)>().SequenceEqual(rows), Is.True);
    }

    [TestCase("12.5", "12,5")]
    [TestCase("7777", "7,77")]
    [TestCase("7777", "7.77")]
    public void A_number_that_was_edited_out_of_its_spelling_is_refused(string written, string edited)
    {
        // In the middle, where the sidecar's fingerprint does not look.
        var rows = Enumerable.Range(0, 100_000).Select(row => row == 50_000 ? (12.5, 7777) : (1.0, 1));
        Recording.From(rows).WriteTo(new CsvSink(PathOf("a.csv"), new CsvWriteOptions { Separator = ';' }));
        File.WriteAllText(
            PathOf("a.csv"),
            File.ReadAllText(PathOf("a.csv")).Replace(written, edited, StringComparison.Ordinal)
        );
        Refused<InvalidDataException>(() => CsvRecording.Open(PathOf("a.csv")).Lines(), $"line 50002 has '{edited}'");
    }

    [Test]
    public void A_lone_column_keeps_its_nulls_blanks_and_odd_name()
    {
        string?[] texts = [null, .. Scalars.AwkwardTexts, null];
        foreach (var name in Scalars.AwkwardTexts.Where(name => !string.IsNullOrWhiteSpace(name)))
        {
            using (
                var recorder = Recorder
                    .For<Box<string?>>()
                    .Rename(p => p.Value, name)
                    .WriteToCsv(PathOf("a.csv"))
                    .Build()
            )
            {
                recorder.RecordAll(texts.Select(text => new Box<string?>(text)));
            }

            Assert.That(CsvRecording.Open(PathOf("a.csv")).Column<string?>(name), Is.EqualTo(texts), name);
        }

        Recording.From(new int?[] { null, 1, null }).WriteTo(new CsvSink(PathOf("a.csv")));
        Assert.That(CsvRecording.Open(PathOf("a.csv")).Lines(), Is.EqualTo(new[] { "null", "1", "null" }));
    }

    [Test]
    public void The_sidecar_is_CSVW_and_keeps_roles_labels_and_levels()
    {
        Patient
            .Setup.Rename(p => p.Id, "_person id")
            .WithLabel(p => p.Weight, "Weight (kg)")
            .WriteToCsv(PathOf("my people.csv"))
            .Build()
            .Dispose();
        var json = JsonNode.Parse(File.ReadAllText(PathOf("my people.csv-metadata.json")))!;
        Assert.That(
            ((string)json["@context"]!, (string)json["url"]!),
            Is.EqualTo(("http://www.w3.org/ns/csvw", "my%20people.csv"))
        );
        Assert.That(
            json["tableSchema"]!["primaryKey"]!.ToJsonString(),
            Is.EqualTo("""["Timestep","%5Fperson%20id"]""")
        );
        Assert.That(
            json["tableSchema"]!["columns"]!.AsArray().Select(column => (string)column!["datatype"]!),
            Is.EqualTo(new[] { "long", "int", "string", "double", "int", "boolean", "string" })
        );

        var schema = CsvRecording.Open(PathOf("my people.csv")).Schema;
        Assert.That(
            (schema["Timestep"].Role, schema["_person id"].Role, schema["Weight"].Label),
            Is.EqualTo((ColumnRole.Time, ColumnRole.Key, "Weight (kg)"))
        );
        Assert.That(schema["State"].Levels, Is.EqualTo(new[] { "Susceptible", "Infected", "Recovered" }));
    }

    [Test]
    public void Turning_it_off_removes_an_old_one()
    {
        Person.Setup.WriteToCsv(PathOf("a.csv")).Build().Dispose();
        Person.Setup.WriteToCsv(PathOf("a.csv"), new CsvWriteOptions { WriteSidecar = false }).Build().Dispose();
        Assert.That(Directory.GetFiles(Folder), Is.EqualTo(new[] { PathOf("a.csv") }));
    }

    [Test]
    public void A_file_cut_at_any_byte_gives_its_whole_rows_and_can_be_appended_to(
        [Values("a.csv", "a.csv.gz")] string name
    )
    {
        var (path, setup) = (PathOf(name), Recorder.For<(string Note, double Value)>());
        (string, double)[] rows = [("a\n\"b\"\n", 12.5), ("é", 345), ("\"", 6)];
        var sidecar = Array.Empty<byte>();
        var ends = new List<long>();
        using (var recorder = setup.WriteToCsv(path).Build())
        {
            sidecar = File.ReadAllBytes(path + "-metadata.json");
            ends.Add(new FileInfo(path).Length);
            foreach (var row in rows)
            {
                recorder.Record(row);
                recorder.Flush();
                ends.Add(new FileInfo(path).Length);
            }
        }

        var bytes = File.ReadAllBytes(path);
        for (var length = (int)ends[0]; length <= bytes.Length; length++)
        {
            File.WriteAllBytes(path, bytes[..length]);
            File.WriteAllBytes(path + "-metadata.json", sidecar);
            var torn = CsvRecording.Open(path);
            var whole = rows[..(int)torn.RowCount];
            Assert.That(torn.IsComplete, Is.False);
            Assert.That(whole, Has.Length.AtLeast(ends.Count(end => end <= length) - 1));
            Assert.That(torn.Lines(), Is.EqualTo(setup.Lines(whole)));

            using (var recorder = setup.WriteToCsv(path, Append).Build())
                recorder.Record(("next", 1));
            Assert.That(CsvRecording.Open(path).Lines(), Is.EqualTo(setup.Lines([.. whole, ("next", 1)])));
            Assert.That(CsvRecording.Open(path).IsComplete, Is.True);
        }
    }

    [Test]
    public void Appending_refuses_other_types_and_a_last_line_that_may_be_torn()
    {
        Recording.From([new Box<int>(1)]).WriteTo(new CsvSink(PathOf("a.csv")));
        Refused<IOException>(
            () => Recorder.For<Box<double>>().WriteToCsv(PathOf("a.csv"), Append).Build(),
            "'Value' holds int",
            "double"
        );
        Assert.That(CsvRecording.Open(PathOf("a.csv")).IsComplete, Is.True);
        File.WriteAllText(PathOf("b.csv"), "Value\n12");
        Refused<IOException>(
            () => Recorder.For<Box<int>>().WriteToCsv(PathOf("b.csv"), Append).Build(),
            "last line is unfinished"
        );
    }

    [Test]
    public void Appending_to_another_programs_file_claims_nothing_about_it()
    {
        File.WriteAllText(PathOf("a.csv"), "Value\r\n1.5\r\nNA\r\n");
        Recording.From([new Box<int>(2)]).WriteTo(new CsvSink(PathOf("a.csv"), Append));
        Assert.That(CsvRecording.Open(PathOf("a.csv")).Lines(), Is.EqualTo(new[] { "1.5", "null", "2" }));
    }

    [Test]
    public void A_file_saved_again_by_a_spreadsheet_is_not_read_by_its_old_sidecar([Values] bool wasClosed)
    {
        var path = PathOf("a.csv");
        using (var recorder = Patient.Setup.Ignore(p => p.State).WriteToCsv(path).Build())
        {
            recorder.Record(1, new Patient(7, Weight: 1.5, Town: "12"));
            recorder.Flush();
            File.Copy(path + "-metadata.json", PathOf("open.json"));
        }

        if (!wasClosed)
            File.Copy(PathOf("open.json"), path + "-metadata.json", overwrite: true);
        File.WriteAllText(
            path,
            "Timestep;Id;Age;Weight;IsAlive;Town\r\n1;7;0,5;1,5;TRUE;12\r\n2;8;3;2;FALSE;13",
            Encoding.UTF8
        );
        var data = CsvRecording.Open(path);
        Assert.That(
            data.Schema.ToString(),
            Is.EqualTo("Timestep: long, Id: long, Age: double, Weight: double, IsAlive: bool, Town: string")
        );
        Assert.That(data.SortByKey().Lines(), Is.EqualTo(new[] { "1|7|0.5|1.5|true|12", "2|8|3|2|false|13" }));
        Assert.That(data.IsComplete, Is.EqualTo(wasClosed));
    }

    [Test]
    public void A_closed_file_that_was_cut_short_later_is_not_complete_and_gives_no_torn_row()
    {
        Recording.From(Enumerable.Range(1000, 50_000)).WriteTo(new CsvSink(PathOf("a.csv")));
        File.WriteAllBytes(PathOf("a.csv"), File.ReadAllBytes(PathOf("a.csv"))[..^3]);
        Refused<InvalidDataException>(() => CsvRecording.Open(PathOf("a.csv")), "cut off", "last line");
    }

    [Test]
    public void An_edit_that_keeps_the_length_is_an_error_and_not_a_wrong_value()
    {
        Recording.From(Enumerable.Range(100_000, 50_000)).WriteTo(new CsvSink(PathOf("a.csv")));
        File.WriteAllText(
            PathOf("a.csv"),
            File.ReadAllText(PathOf("a.csv")).Replace("125000", "1250.5", StringComparison.Ordinal)
        );
        Refused<InvalidDataException>(
            () => CsvRecording.Open(PathOf("a.csv")).Column<int>("Value"),
            "line 25002",
            "'1250.5'",
            "holds int"
        );
    }

    [Test]
    public void A_damaged_or_newer_sidecar_is_refused_and_another_programs_is_ignored()
    {
        var sidecar = PathOf("a.csv-metadata.json");
        Recording.From([1]).WriteTo(new CsvSink(PathOf("a.csv")));
        var json = File.ReadAllText(sidecar);
        File.WriteAllText(sidecar, json.Replace("formatVersion\": 2", "formatVersion\": 3", StringComparison.Ordinal));
        Refused<InvalidDataException>(() => CsvRecording.Open(PathOf("a.csv")), "format version 3", "Update");
        File.WriteAllText(sidecar, json[..^30]);
        Refused<InvalidDataException>(() => CsvRecording.Open(PathOf("a.csv")), "damaged", "delete it");
        File.WriteAllText(sidecar, """{ "url": "a.csv" }""");
        Assert.That(CsvRecording.Open(PathOf("a.csv")).Lines(), Is.EqualTo(new[] { "1" }));
    }

    [Test]
    public void An_opened_table_keeps_its_rows_while_the_file_grows_and_notices_a_replacement()
    {
        Recording early;
        using (
            var recorder = Person.Setup.WriteToCsv(PathOf("a.csv"), new CsvWriteOptions { SyncToDisk = true }).Build()
        )
        {
            recorder.Record(1, new Person());
            recorder.Flush();
            early = CsvRecording.Open(PathOf("a.csv"));
            recorder.Record(2, new Person());
        }

        Assert.That(early.Lines(), Is.EqualTo(new[] { "1|0|0" }));
        using (var recorder = Person.Setup.WriteToCsv(PathOf("a.csv")).Build())
            recorder.RecordAll(3, Person.Crowd(9));
        Refused<IOException>(() => early.Lines(), "has changed");
    }

    [Test]
    public void A_table_cannot_be_written_over_the_file_that_it_reads([Values("a.csv", "parts")] string name)
    {
        ISink Sink() => name == "parts" ? new ParquetFolderSink(PathOf(name)) : new CsvSink(PathOf(name));
        Recording.From(Person.Crowd(9)).WriteTo(Sink());
        Refused<IOException>(
            () => ChildModel.Open(PathOf(name)).Where<int>("Id", id => id > 3).Select("Age").WriteTo(Sink()),
            "reads its rows from"
        );
        Assert.That(ChildModel.Open(PathOf(name)).Lines(), Has.Count.EqualTo(9));
    }
}
