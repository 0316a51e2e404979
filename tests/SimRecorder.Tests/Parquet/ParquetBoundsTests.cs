using System.Text.RegularExpressions;
using CsCheck;
using Parquet;

namespace SimRecorder.Tests;

/// <summary>The least and greatest values of each chunk, by which other programs skip it.</summary>
internal sealed class ParquetBoundsTests : FileTest
{
    private string Target => PathOf("a.parquet");

    [Test]
    public void DuckDB_counts_right_wherever_a_NaN_lies([Values(3, 40)] int rows, [Values(0, 1, -1)] int place)
    {
        var nanRow = (rows + place) % rows;
        var values = Enumerable.Range(0, rows).Select(row => row == nanRow ? double.NaN : 3 + (row % 2));
        Recording.From(values.Select(x => (x, (float)x, (double?)x, (float?)x))).WriteToParquet(Target);
        foreach (var x in new[] { "Item1", "Item2", "Item3", "Item4" })
        {
            // To DuckDB, NaN is the greatest number.
            Assert.That(Count($"{x} < 9"), Is.EqualTo($"{rows - 1}"), x);
            Assert.That(Count($"{x} > 9"), Is.EqualTo("1"), x);
        }

        Assert.That(Bounds("stats_min, stats_max, stats_min_value, stats_max_value"), Has.All.Match("^[nul|]+$"));
    }

    [Test]
    public void Only_the_chunk_with_the_NaN_loses_its_bounds()
    {
        Recording.From<double?>([1, double.NaN, null, 4]).WriteToParquet(Target, new() { RowGroupBytes = 1 });
        Assert.That(
            Bounds("stats_min_value, stats_max_value, stats_null_count"),
            Is.EqualTo(new[] { "1.0|1.0|0", "null|null|0", "null|null|1", "4.0|4.0|0" })
        );
    }

    [Test]
    public void A_bound_of_zero_takes_in_both_zeros()
    {
        Recording.From([(0.0, -0.0f, 0.0f), (1.0, -1f, 0.0f)]).WriteToParquet(Target);
        Assert.That(
            Bounds("stats_min_value, stats_max_value"),
            Is.EqualTo(new[] { "-0.0|1.0", "-1.0|0.0", "-0.0|0.0" })
        );
    }

    [Test]
    public async Task No_page_has_bounds_and_every_column_has_an_order()
    {
        var random = new Random(1);
        var values = Enumerable.Range(0, 9000).Select(row => row % 100 == 1 ? double.NaN : random.NextDouble());
        Recording.From(values).WriteToParquet(Target, new() { RowGroupBytes = 24_000 });
        Assert.That(Bounds("compression"), Does.Contain("UNCOMPRESSED").And.Contain("ZSTD"));

        await using var reader = await ParquetReader.CreateAsync(Target);
        Assert.That(reader.Metadata!.ColumnOrders!.Single().TYPEORDER, Is.Not.Null);
        var bytes = Convert.ToHexString(await File.ReadAllBytesAsync(Target));
        foreach (var group in reader.Metadata.RowGroups)
        {
            // In Thrift: three integers, a struct of four integers, and the ends of both. Bounds would be a fifth.
            const string integer = "15([89A-F].)*[0-7].";
            var page = bytes[(2 * (int)group.Columns[0].MetaData!.DataPageOffset)..];
            Assert.That(Regex.IsMatch(page, $"^({integer}){{3}}2C({integer}){{4}}0000"), Is.True);
        }
    }

    [Test]
    public void The_bounds_of_every_type_are_in_the_order_that_the_footer_declares() =>
        ForAll(ParquetFileTests.Storable.Array[60], 3, items =>
        {
            var source = Recording.From(items);
            source.WriteToParquet(Target, new() { RowGroupBytes = 5000 });

            // The first count is filtered by the bounds, and the second is of a copy that has none of ours.
            var counts =
                from column in source.Schema.Columns
                from extreme in new[] { "min", "max" }
                let filter = $"where \"{column.Name}\" = (select {extreme}(\"{column.Name}\") from copied)"
                select $"select '{column.Name}' from (select count(*) from '{Target}' {filter} "
                    + $"except select count(*) from copied {filter})";
            var sql = $"create table copied as from '{Target}'; {string.Join(" union all ", counts)}";
            Assert.That(Duck.Query(sql), Is.Empty);
        });

    private string Count(string condition) => Duck.Query($"select count(*) from '{Target}' where {condition}").Single();

    private List<string> Bounds(string columns) =>
        Duck.Query($"select {columns} from parquet_metadata('{Target}') order by row_group_id, column_id");
}
