using CsCheck;
using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

internal sealed class BothReadersTests : FileTest
{
    [Test]
    public void Every_file_of_version_1_has_the_same_values_in_both()
    {
        CopyStored("Version1", Folder);
        var paths = Directory.GetFiles(Folder, "*.parquet", SearchOption.AllDirectories);
        Assert.That(paths, Has.Length.GreaterThan(5));
        foreach (var path in paths)
        {
            Assert.That(
                ParquetReaderKind.Managed.Lines(path),
                Is.EqualTo(ParquetReaderKind.Native.Lines(path)).And.Not.Empty,
                path
            );
        }
    }

    [Test]
    public void So_has_every_scalar() => ForAll(Scalars.Any.Array[300], 3, items =>
        {
            var path = PathOf("a.parquet");
            Recording.From(items).WriteToParquet(path, new() { RowGroupBytes = 50_000 });
            Assert.That(ParquetReaderKind.Managed.Lines(path), Is.EqualTo(ParquetReaderKind.Native.Lines(path)));
        });

    [Test]
    public void A_program_without_the_native_library_reads_our_files()
    {
        // The native libraries are in a subfolder, which is left behind.
        Programs.RequireHost();
        var child = typeof(Entry).Assembly.Location;
        foreach (var file in Directory.GetFiles(Path.GetDirectoryName(child)!))
            File.Copy(file, PathOf(Path.GetFileName(file)));
        Recording.From(["abc", "de"]).WriteToParquet(PathOf("a.parquet"));

        var output = Run(Programs.Managed(PathOf(Path.GetFileName(child)), "files", "read", "a.parquet"));
        Assert.That(output.Split('\n')[^1], Is.EqualTo("5"));
    }
}
