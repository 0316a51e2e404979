using CsCheck;

namespace SimRecorder.Tests;

/// <summary>Members are read without generated code, and without boxing.</summary>
internal sealed class DirectProjectorTests
{
    private static readonly Animal[] Herd =
    [
        new Sheep
        {
            Id = 1,
            Place = new(1.5, -2),
            Wool = 3.25f,
            Mother = new() { Age = 7, State = Health.Infected },
        },
        new Wolf
        {
            Id = 2,
            Home = new(0.25, 4),
            Kills = 9,
        },
        new Sheep { Id = 3 },
    ];

    private static RecorderBuilder<Animal> Animals => Recorder.For<Animal>().Include(p => p.Mother);

    [Test]
    public void Inherited_nested_and_computed_members_are_those_of_the_compiled_projector() =>
        Assert.That(
            Animals.Lines(Herd),
            Is.EqualTo(
                new[]
                {
                    "1|1.5|-2|null|null|7|Infected|Baa|1",
                    "2|0|0|0.25|4|null|null|Howl|null",
                    "3|0|0|null|null|null|null|Baa|3",
                }
            )
        );

    [Test]
    public void Members_of_a_class_are_recorded_without_allocating() => AssertNoAllocation(Animals, Herd);

    [Test]
    public void Members_of_a_struct_are_recorded_without_allocating() =>
        AssertNoAllocation(Recorder.For<Point>(), [new Point(1, 2), new Point(3, 4)]);

    [Test]
    public void Every_scalar_is_recorded_without_allocating() =>
        AssertNoAllocation(Recorder.For<Scalars>(), Scalars.Any.Array[200].Generate(new PCG(1, 1), null, out _));

    [Test]
    public void Lists_dictionaries_and_structs_in_fields_are_read_whole_and_without_allocating()
    {
        Shop[] shops =
        [
            new()
            {
                Prices = [1.5, 2],
                Queue = [null, 4],
                Stock = { ["tea"] = 3 },
                Door = new("n", 2),
                Till = new("e", 7),
            },
            new() { Names = ["a", null] },
        ];
        var setup = Recorder
            .For<Shop>()
            .WithArrayColumns(p => p.Prices!, 2)
            .WithArrayColumns(p => p.Queue, 2)
            .WithArrayColumns(p => p.Names, 2)
            .WithDictionaryColumns(p => p.Stock, ["jam", "tea"])
            .Include(p => p.Door)
            .Include(p => p.Till);
        var expected = new[]
        {
            "1.5|2|null|4|null|null|null|3|n|2|e|7",
            "null|null|null|null|a|null|null|null|null|null|null|0",
        };
        Assert.That(setup.Lines(shops), Is.EqualTo(expected));
        AssertNoAllocation(setup, shops);
    }

    private static void AssertNoAllocation<T>(RecorderBuilder<T> setup, T[] items)
    {
        var sink = new SpySink(SinkDelivery.Batched);
        using var recorder = setup.WithTimestep().WriteTo(sink).Build(interpret: true);
        var allocated = AllocatedBy(() =>
        {
            for (var round = 0; round < 100; round++)
            {
                recorder.RecordAll(1, items);
                recorder.Record(1, items[0]);
            }

            recorder.Flush();
        });
        Assert.That(sink.RowCount, Is.Positive);
        Assert.That(allocated, Is.Zero);
    }

    private readonly record struct Point(double X, double Y);

    private readonly struct Spot(string side, short place)
    {
        private readonly short _negated = (short)-place;

        public string? Side { get; } = side;

        public int Place => -_negated;
    }

    private sealed class Shop
    {
        public double[]? Prices;
        public List<int?> Queue = [];
        public string?[] Names = [];
        public Dictionary<string, int> Stock = [];
        public Spot? Door;
        public Spot Till;
    }

    private sealed class Parent
    {
        public int Age { get; init; }

        public Health State { get; init; }
    }

    private abstract class Animal
    {
        public long Id { get; init; }

        public Point Place { get; init; }

        public Point? Home { get; init; }

        public Parent? Mother { get; init; }

        public abstract string Call { get; }

        public virtual long? OddId => Id % 2 == 1 ? Id : null;
    }

    private sealed class Sheep : Animal
    {
        public float Wool { get; init; }

        public override string Call => "Baa";
    }

    private sealed class Wolf : Animal
    {
        public int Kills { get; init; }

        public override string Call => "Howl";
    }
}
