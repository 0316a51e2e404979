using System.Numerics;
using NodaTime;
using UnitsNet;
using Duration = NodaTime.Duration;

namespace SimRecorder.Tests;

internal sealed class ConverterTests : ExperimentTest
{
    private static readonly Instant Dawn = Instant.FromUtc(2024, 2, 29, 6, 0);

    [Test]
    public void A_converter_serves_every_place_where_its_type_stands()
    {
        var setup = Hours(Recorder.For<Trip>())
            .WithKey(trip => trip.Length)
            .WithSubtype<Cruise>()
            .WithArrayColumns(trip => trip.Stops, 2)
            .WithColumn("Twice", trip => trip.Length * 2);
        var hour = Duration.FromHours(1);
        Assert.That(
            setup.Schema().ToString(),
            Is.EqualTo(
                "Length: double, Type: string, Delay: double?, Leg_Takes: double, Stops_0: double?, "
                    + "Stops_1: double?, AtSea: double?, Twice: double"
            )
        );
        Assert.That(
            setup.Lines(new Trip(hour, null, new(hour / 2), [hour]), new Cruise(hour, hour * 3)),
            Is.EqualTo(new[] { "1|Trip|null|0.5|1|null|null|2", "1|Cruise|1|0|null|null|3|2" })
        );
    }

    [Test]
    public void It_applies_inside_JSON()
    {
        var setup = Recorder.For<Box<Dictionary<string, Instant?[]>>>().WithJsonColumn(box => box.Value);
        Refused<MappingException>(() => setup.Build(), "Instant", "WithConverter");
        Assert.That(
            setup
                .WithConverter<Instant, long>(time => time.ToUnixTimeSeconds() % 86_400)
                .Lines(new Box<Dictionary<string, Instant?[]>>(new() { ["a"] = [Dawn, null] })),
            Is.EqualTo(new[] { """{"a":[21600,null]}""" })
        );
    }

    [Test]
    public void A_Noda_Time_model_has_its_clock_its_changes_and_its_aggregates()
    {
        var now = Dawn;
        var timed = Recorder.For<Leg>().WithTime(() => now);
        Refused<MappingException>(() => Hours(timed).Build(), "gives Instant", "WithConverter<Instant");

        timed = Hours(timed).WithConverter<Instant, DateTimeOffset>(time => time.ToDateTimeOffset());
        using var changes = timed.OnChange(leg => leg.Takes, by: 1).Build();
        using var means = timed.Every(TimeSpan.FromHours(2)).Aggregate(a => a.Mean(leg => leg.Takes)).Build();
        foreach (var minutes in new[] { 60, 90, 180 })
        {
            changes.Record(new Leg(Duration.FromMinutes(minutes)));
            means.RecordAll([new Leg(Duration.FromMinutes(minutes)), new Leg(Duration.Zero)]);
            now += Duration.FromHours(1);
        }

        Assert.That(
            changes.ToRecording().Aggregate(a => a.Count().Duration()).Lines(),
            Is.EqualTo(new[] { "2|10800" })
        );
        Assert.That(means.ToRecording().Column<double>("Mean_Takes"), Is.EqualTo(new[] { 0.5, 1.5 }));
    }

    [Test]
    public void One_converter_of_an_interface_serves_a_UnitsNet_model()
    {
        var setup = Recorder
            .For<Crate>()
            .WithConverter<IQuantity, double>(quantity => (double)quantity.Value)
            .WithConverter<Mass, double>(mass => mass.Kilograms);
        Assert.That(
            setup.Lines(new Crate(Mass.FromGrams(500), Length.FromFeet(2)), new Crate(Mass.Zero, null)),
            Is.EqualTo(new[] { "0.5|2", "0|null" })
        );
        Refused<MappingException>(() => Recorder.For<Crate>().Build(), "WithConverter<Mass");
        Refused<MappingException>(
            () => setup.WithConverter<Mass, List<int>>(_ => []).Build(),
            "converted to List<int>"
        );
    }

    [Test]
    public void Recorders_of_one_shape_keep_their_own_converters()
    {
        string Scaled(int by) =>
            Recorder.For<Box<int>>().WithConverter<int, int>(value => value * by).Lines(new Box<int>(2))[0];
        Assert.That((Scaled(2), Scaled(3)), Is.EqualTo(("4", "6")));
    }

    [Test]
    public void A_converter_or_a_function_that_throws_names_its_column_and_loses_only_that_row()
    {
        var pairs = Recorder.For<(int First, byte Second)>();
        Check(pairs.WithConverter<byte, int>(value => 6 / value), "Item2", "1|3");
        Check(pairs.WithDelegateColumn("Share", pair => 6 / pair.Second), "Share", "1|2|3");

        static void Check(RecorderBuilder<(int, byte)> setup, string column, string row)
        {
            using var recorder = setup.Build();
            var error = Refused<InvalidOperationException>(
                () => recorder.RecordAll([(1, 2), (9, 0)]),
                $"column '{column}'"
            );
            recorder.Record((1, 2));
            Assert.That(error.InnerException, Is.TypeOf<DivideByZeroException>());
            Assert.That(recorder.ToRecording().Lines(), Is.EqualTo(new[] { row, row }));
        }
    }

    [Test]
    public void An_experiments_parameters_are_converted_and_resume()
    {
        ExperimentResult Run() =>
            Experiment.Over([new Leg(Duration.FromMinutes(90))], Hours).WithProgress(TextWriter.Null).Run(Study, Draw);
        Assert.That(Run().Table("draws").Column<double>("Takes"), Is.EqualTo(new[] { 1.5 }));
        Assert.That(Run().ReusedRuns, Is.EqualTo(1));
    }

    [Test]
    public void Wide_numbers_need_no_set_up_and_come_back_from_every_sink()
    {
        Numbers[] rows =
        [
            new((Half)0.1, Int128.MinValue, UInt128.MaxValue, -BigInteger.Pow(7, 200), new(0.1, -1e300)),
            new(Half.PositiveInfinity, null, 0, 0, Complex.Zero),
        ];
        using (
            var recorder = Recorder
                .For<Numbers>()
                .WriteToCsv(PathOf("a.csv"))
                .WriteToParquet(PathOf("a.parquet"))
                .Build()
        )
        {
            recorder.RecordAll(rows);
        }

        var memory = Recording.From(rows);
        Assert.That(
            memory.Schema.ToString(),
            Is.EqualTo(
                "Small: Half, Signed: Int128?, Unsigned: UInt128, Big: string, Wave_Real: double, "
                    + "Wave_Imaginary: double"
            )
        );
        Recording[] copies =
        [
            memory,
            CsvRecording.Open(PathOf("a.csv")),
            ParquetRecording.Open(PathOf("a.parquet")),
            memory.ToDataFrame().ToRecording(),
        ];
        foreach (var data in copies)
        {
            Assert.That(data.Rows<Numbers>(), Is.EqualTo(rows));
            Assert.That(
                (data.Column<BigInteger>("Big")[0], data.Column<UInt128>("Unsigned")[0], data.Column<Half>("Small")[0]),
                Is.EqualTo((rows[0].Big, UInt128.MaxValue, (Half)0.1))
            );
        }

        Assert.That(memory.Aggregate(a => a.Sum("Signed")).Lines(), Is.EqualTo(new[] { $"{Int128.MinValue}" }));
        Refused<OverflowException>(() => memory.Aggregate(a => a.Sum("Unsigned")), "Int128");
    }

    [Test]
    public void IgnoreUnsupported_keeps_them() =>
        Assert.That(
            Recorder.For<Numbers>().IgnoreUnsupported().Names(),
            Is.EqualTo("Small Signed Unsigned Big Wave_Real Wave_Imaginary")
        );

    private static RecorderBuilder<T> Hours<T>(RecorderBuilder<T> setup) =>
        setup.WithConverter<Duration, double>(duration => duration.TotalHours);

    private readonly record struct Leg(Duration Takes);

    private record Trip(Duration Length, Duration? Delay, Leg Leg, Duration[] Stops);

    private sealed record Cruise(Duration Length, Duration AtSea) : Trip(Length, Length, default, []);

    private sealed record Crate(Mass Mass, Length? Height);

    private sealed record Numbers(Half Small, Int128? Signed, UInt128 Unsigned, BigInteger Big, Complex Wave);
}
