using CsCheck;

namespace SimRecorder.Tests;

internal sealed class DuckDbTests : FileTest
{
    private static readonly Recording Sample = Recording.From([
        new
        {
            Flag = true,
            Small = (sbyte)-8,
            Count = 3,
            Large = ulong.MaxValue,
            Real = (double?)(0.1 + 0.2),
            Money = -1.25m,
            Note = (string?)"a,\"b\"\n日本",
            State = Health.Infected,
            Id = Guid.AllBitsSet,
            Day = new DateOnly(2024, 2, 29),
            Clock = new DateTime(1960, 2, 29, 1, 2, 3, 4, 5),
            Instant = new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.FromHours(2)),
            Time = new TimeOnly(1, 2, 3),
            Span = TimeSpan.FromHours(30),
        },
    ]);

    [Test]
    public void DuckDB_reads_our_Parquet_with_the_right_types_and_values([Values("a.parquet", "parts")] string name)
    {
        Sample.WriteTo(name == "parts" ? new ParquetFolderSink(PathOf(name)) : new ParquetSink(PathOf(name)));
        Assert.That(
            Described($"'{PathOf(name)}{(name == "parts" ? "/*.parquet" : "")}'"),
            Is.EqualTo(
                new[]
                {
                    "BOOLEAN|TINYINT|INTEGER|UBIGINT|DOUBLE|DECIMAL(38,18)|VARCHAR|VARCHAR|VARCHAR|DATE|TIMESTAMP|TIMESTAMP WITH TIME ZONE|BIGINT|BIGINT",
                    "true|-8|3|18446744073709551615|0.30000000000000004|-1.250000000000000000|a,\"b\"\n日本|Infected|ffffffff-ffff-ffff-ffff-ffffffffffff|2024-02-29|1960-02-29 01:02:03.004005|2023-12-31 22:00:00+00|3723000000|108000000000",
                }
            )
        );
    }

    [Test]
    public void DuckDB_reads_our_CSV_with_the_right_types_and_values([Values("a.csv", "a.csv.gz")] string name)
    {
        Sample
            .Select(Sample.Schema.Columns.Select(column => column.Name).Except(["Large"]))
            .WriteTo(new CsvSink(PathOf(name)));
        Assert.That(
            Described($"'{PathOf(name)}'"),
            Is.EqualTo(
                new[]
                {
                    "BOOLEAN|BIGINT|BIGINT|DOUBLE|DOUBLE|VARCHAR|VARCHAR|VARCHAR|DATE|TIMESTAMP|TIMESTAMP "
                        + "WITH TIME ZONE|TIME|VARCHAR",
                    "true|-8|3|0.30000000000000004|-1.25|a,\"b\"\n日本|Infected|ffffffff-ffff-ffff-ffff-ffffffffffff|2024-02-29|1960-02-29 01:02:03.004005|2023-12-31 22:00:00+00|01:02:03|P1DT6H",
                }
            )
        );
    }

    [Test]
    public void Random_rows_survive_a_copy_by_DuckDB([Values("V1", "V2")] string version, [Values] bool asKeys) =>
        ForAll(ParquetFileTests.Storable.Array[600], 1, items =>
        {
            var source = Recording.From(items);
            (asKeys ? source.WithRoles(null, source.Schema.Columns.Select(column => column.Name)) : source).WriteTo(
                new ParquetSink(PathOf("ours.parquet"))
            );
            Duck.Query(
                $"copy (from '{PathOf("ours.parquet")}') to '{PathOf("theirs.parquet")}' (parquet_version {version})"
            );
            Scalars.AssertRecorded(ParquetRecording.Open(PathOf("theirs.parquet")), items, value => value switch
                {
                    Guid or char => value.ToString(),
                    TimeOnly time => time.Ticks / 10,
                    TimeSpan span => span.Ticks / 10,
                    _ => ParquetFileTests.WithoutRemainder(value),
                });
        });

    [Test]
    public void The_footer_describes_every_row_group()
    {
        Recording
            .From(Enumerable.Range(0, 9000).Select(i => (i, $"n{i % 7}")))
            .WriteTo(new ParquetSink(PathOf("a.parquet"), new() { RowGroupBytes = 50_000 }));
        Assert.That(
            Duck.Query($"select num_rows, num_row_groups > 3 from parquet_file_metadata('{PathOf("a.parquet")}')"),
            Is.EqualTo(new[] { "9000|True" })
        );
        Assert.That(
            Duck.Query($"select count(*) from '{PathOf("a.parquet")}' where Item2 = 'n' || (Item1 % 7)"),
            Is.EqualTo(new[] { "9000" })
        );
    }

    [Test]
    public void A_filter_in_DuckDB_finds_every_row_because_the_statistics_are_right()
    {
        var noon = new DateTime(2024, 2, 29, 12, 0, 0);
        Recording
            .From([
                (noon, "😀", 1.0, 1u),
                (noon.AddDays(1), "\uFF01", double.NaN, uint.MaxValue),
                (noon, "a", -1.0, 5u),
            ])
            .WriteTo(new ParquetSink(PathOf("a.parquet")));
        string[] conditions =
        [
            "Item1 > '2024-03-01'",
            "Item2 = '😀'",
            "Item2 = '\uFF01'",
            "Item2 = 'a'",
            "Item3 < 0",
            "isnan(Item3)",
            "Item4 > 4000000000",
        ];
        Assert.That(
            conditions.Select(condition =>
                Duck.Query($"select count(*) from '{PathOf("a.parquet")}' where {condition}").Single()
            ),
            Has.All.EqualTo("1")
        );
    }

    [Test]
    public void We_read_the_Parquet_types_that_only_other_programs_write()
    {
        var path = PathOf("a.parquet");
        Duck.Query(
            $"""
            copy (select -1.25::decimal(4,2) a, 1.5::decimal(18,3) b, uuid '00112233-4455-6677-8899-aabbccddeeff' c, time '01:02:03.5' d, timestamp_ns '1969-12-31 23:59:59.999999999' e,
                timestamp_ms '2024-02-29 01:02:03.123' f, interval 30 hours g, null h, [1] list, 'x'::blob bytes, 1.2345678901234567890123456789012::decimal(38,31) long) to '{path}'
            """
        );
        Refused<InvalidDataException>(
            () => ParquetRecording.Open(path),
            "'list', 'bytes' cannot be read",
            "names of the columns"
        );
        Refused<InvalidDataException>(
            () => ParquetRecording.Open(path, "long").Lines(),
            "column 'long'",
            "cannot hold"
        );
        Assert.That(
            ParquetRecording.Open(path, "a", "b", "c", "d", "e", "f", "g", "H").Lines().Single(),
            Is.EqualTo(
                "-1.25|1.5|00112233-4455-6677-8899-aabbccddeeff|01:02:03.5000000|1969-12-31T23:59:59.9999999|2024-02-29T01:02:03.1230000|P1DT6H|null"
            )
        );
    }

    [Test]
    public void We_read_the_CSV_that_DuckDB_writes()
    {
        Sample.WriteTo(new ParquetSink(PathOf("a.parquet")));
        Duck.Query($"copy (select * exclude (Time, Span) from '{PathOf("a.parquet")}') to '{PathOf("a.csv")}'");
        var expected = ParquetRecording
            .Open(PathOf("a.parquet"))
            .Select(Sample.Schema.Columns.SkipLast(2).Select(column => column.Name));
        Assert.That(CsvRecording.Open(PathOf("a.csv")).Lines(), Is.EqualTo(expected.Lines().Select(InUtc)));

        static string InUtc(string line) =>
            line.Replace("2024-01-01T00:00:00.0000000+02:00", "2023-12-31T22:00:00.0000000+00:00");
    }

    private static string[] Described(string table) =>
        [
            Duck.Query($"select typeof(columns(*)) from {table}").Single(),
            Duck.Query($"select columns(*)::varchar from {table}").Single(),
        ];
}
