using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

internal sealed class ParquetMemoryTests : FileTest
{
    [Test]
    public void No_column_keeps_the_room_for_a_long_text_that_has_passed()
    {
        using var model = new ChildModel(ChildModel.Command("files", "long-texts", PathOf("a.parquet")).WithHeap(48));
        Assert.That(model.WaitForExit(), Is.EqualTo((0, $"{LargeParquet.Columns * LargeParquet.TextLength}")));
    }

    [Test]
    [Explicit("Takes several seconds.")]
    [Category("OutsidePrograms")]
    public void A_folder_of_many_wide_parts_needs_the_memory_of_one()
    {
        const int parts = 400;
        const int columns = 1000;
        var schema = new Schema(Enumerable.Range(0, columns).Select(i => new SchemaColumn($"C{i}", typeof(string))));
        var row = new RowBatch(schema, 1, [.. schema.Columns.Select(_ => new[] { "x" })]);
        Recording.FromBatches(schema, [row]).WriteToParquet(PathOf("0.parquet"));
        for (var part = 1; part < parts; part++)
            File.Copy(PathOf("0.parquet"), PathOf($"{part}.parquet"));

        using var model = new ChildModel(ChildModel.Command("files", "read", Folder).WithHeap(48));
        Assert.That(model.WaitForExit(), Is.EqualTo((0, $"{parts * columns}")));
    }

    [Test]
    public void A_very_wide_table_has_larger_row_groups_and_so_a_smaller_footer()
    {
        // A little over 8 MiB.
        const int rows = 220;
        var schema = new Schema(Enumerable.Range(0, 5000).Select(i => new SchemaColumn($"C{i}", typeof(long))));
        var batch = new RowBatch(schema, rows, [.. schema.Columns.Select(_ => new long[rows])]);
        Recording.FromBatches(schema, [batch]).WriteToParquet(PathOf("a.parquet"));
        var groups = ParquetRecording.Open(PathOf("a.parquet"), "C0").ReadBatches();
        Assert.That(groups.Select(group => group.RowCount), Is.EqualTo(new[] { rows }));
        Assert.That(new ParquetWriteOptions { RowGroupBytes = 8 << 20 }.RowGroupBytesFor(schema), Is.EqualTo(8 << 20));
    }

    [Test]
    public void A_part_that_allows_nulls_is_not_taken_for_the_one_before_it()
    {
        Recording.From([1]).WriteToParquet(PathOf("1.parquet"));
        Recording.From<int?>([null]).WriteToParquet(PathOf("2.parquet"));
        var data = ParquetRecording.Open(Folder);
        Assert.That(data.Schema["Value"].IsNullable, Is.True);
        Assert.That(data.Column<int?>("Value"), Is.EqualTo(new int?[] { 1, null }));
    }
}
