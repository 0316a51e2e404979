using System.Text;
using CsvHelper;

namespace SimRecorder.Tests;

internal sealed class NumberBytesTests
{
    private const int Cases = 50_000;

    [Test]
    public void A_double_has_the_bytes_that_CsvHelper_gives_it([Range(0, 4)] int kind)
    {
        var random = new Random(kind);
        double[] edges = [0, -0.0, 1e-4, double.BitDecrement(1e-4), 1e15, double.BitDecrement(1e15), double.NaN];
        double[] numbers = [.. edges, .. Enumerable.Range(0, Cases).Select(_ => Next(kind, random))];
        AssertSameBytes(numbers, NumberBytes.Spell, (writer, number) => writer.WriteField(number));
    }

    [Test]
    public void An_integer_has_the_bytes_that_CsvHelper_gives_it()
    {
        var random = new Random(1);
        long[] edges = [0, -1, 99_999_999, -99_999_999, 100_000_000, -100_000_000, long.MinValue, long.MaxValue];
        var drawn = Enumerable.Range(0, Cases).Select(_ => random.NextInt64(-1L << 28, 1L << 28) >> random.Next(28));
        AssertSameBytes<long>([.. edges, .. drawn], NumberBytes.Spell, (writer, number) => writer.WriteField(number));
    }

    // Any digits, few digits, halfway cases, whole numbers, and the neighbours of powers of two and ten.
    private static double Next(int kind, Random random)
    {
        var size = kind switch
        {
            0 => Math.Pow(10, (random.NextDouble() * 20) - 4.5),
            1 => Math.Round(random.NextDouble() * Math.Pow(10, random.Next(-3, 15)), random.Next(8)),
            2 => random.NextInt64(1L << random.Next(1, 54)) / Math.Pow(2, random.Next(30)),
            3 => Near(Math.Pow(2, random.Next(-15, 52)), random),
            _ => Near(Math.Pow(10, random.Next(-5, 17)), random),
        };
        return random.Next(2) == 0 ? size : -size;
    }

    private static double Near(double number, Random random) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(number) + random.Next(-3, 4));

    private static void AssertSameBytes<T>(T[] numbers, Func<T, Span<byte>, int> spell, Action<CsvWriter, T> write)
    {
        var room = new byte[NumberBytes.Room];
        var spelled = numbers
            .Select(number => (Number: number, Text: Encoding.UTF8.GetString(room, 0, spell(number, room))))
            .Where(pair => pair.Text.Length > 0)
            .ToList();
        Assert.That(spelled, Has.Count.GreaterThan(numbers.Length / 2));
        Assert.That(spelled.Max(pair => pair.Text.Length), Is.AtMost(NumberBytes.Longest));

        var stream = new MemoryStream();
        using (var writer = CsvWriter.Create(stream, new CsvWriterOptions { NewLine = "\n" }))
        {
            spelled.ForEach(pair => write(writer, pair.Number));
            writer.EndRecord();
        }

        var expected = Encoding.UTF8.GetString(stream.ToArray()).TrimEnd('\n').Split(',');
        Assert.That(spelled.Select(pair => pair.Text), Is.EqualTo(expected));
    }
}
