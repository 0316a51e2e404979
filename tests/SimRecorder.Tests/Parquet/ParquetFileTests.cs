using CsCheck;

namespace SimRecorder.Tests;

internal sealed class ParquetFileTests : FileTest
{
    /// <summary>Objects whose decimals fit the default scale.</summary>
    public static Gen<Scalars> Storable { get; } =
        Scalars.Any.Select(item =>
            item with
            {
                Decimal = Fit(item.Decimal),
                MaybeDecimal = item.MaybeDecimal is { } value ? Fit(value) : null,
            }
        );

    /// <summary>A value as it comes back: an enum as its name, and a decimal without trailing zeros.</summary>
    public static object? InParquet(object? value) =>
        value switch
        {
            Enum => value.ToString(),
            decimal number when decimal.Round(number, 18) == number && Math.Abs(number) < 1e20m => number == 0
                ? 0m
                : number / 1.0000000000000000000000000000m,
            _ => value,
        };

    /// <summary>A value as other programs see it, and as version 1 kept it.</summary>
    public static object? WithoutRemainder(object? value) =>
        value switch
        {
            DateTime time => new DateTime(time.Ticks / 10 * 10),
            DateTimeOffset time => new DateTimeOffset(time.UtcTicks / 10 * 10, TimeSpan.Zero),
            TimeOnly time => new TimeOnly(time.Ticks / 10 * 10),
            TimeSpan span => new TimeSpan(span.Ticks / 10 * 10),
            _ => InParquet(value),
        };

    [Test]
    public void Every_scalar_comes_back() =>
        ForAll(
            Gen.Select(Gen.OneOf(0, 1, 2, 300, 1500).SelectMany(size => Scalars.Any.Array[size]), Gen.Bool),
            14,
            ((Scalars[] Items, bool AsKeys) run) =>
            {
                // Keys are encoded in another way.
                var source = Recording.From(run.Items);
                if (run.AsKeys)
                    source = source.WithRoles(null, source.Schema.Columns.Select(column => column.Name));
                source.WriteTo(
                    new ParquetSink(PathOf("all.parquet"), new ParquetWriteOptions { RowGroupBytes = 300_000 })
                );
                Scalars.AssertRecorded(ParquetRecording.Open(PathOf("all.parquet")), run.Items, InParquet);
            }
        );

    [Test]
    public void Roles_labels_and_levels_are_kept_and_thirty_hours_stay_thirty_hours()
    {
        using (
            var recorder = Patient
                .Setup.WithLabel(p => p.Weight, "kg")
                .WithColumn("a.b c", p => TimeSpan.FromHours(30))
                .WriteToParquet(PathOf("x/a.parquet"))
                .Build()
        )
        {
            recorder.Record(1, new Patient(2, Health.Recovered));
        }

        var data = ParquetRecording.Open(PathOf("x/a.parquet"));
        Assert.That(
            (data.Schema["Timestep"].Role, data.Schema["Id"].Role, data.Schema["Weight"].Label, data.IsComplete),
            Is.EqualTo((ColumnRole.Time, ColumnRole.Key, "kg", true))
        );
        Assert.That(data.Schema["State"].Levels, Is.EqualTo(new[] { "Susceptible", "Infected", "Recovered" }));
        Assert.That(data.Column<Health>("State"), Is.EqualTo(new[] { Health.Recovered }));
        Assert.That(data.Column<TimeSpan>("a.b c"), Is.EqualTo(new[] { TimeSpan.FromHours(30) }));
    }

    [Test]
    public void The_file_takes_the_place_of_an_old_one_only_when_it_is_complete()
    {
        var path = PathOf("a.parquet");
        File.WriteAllText(path, "old");
        Refused<IOException>(
            () => Person.Setup.WriteToParquet(path, new() { IfExists = ExistingFile.Fail }).Build(),
            "it exists"
        );
        Refused<IOException>(() => Person.Setup.WriteToParquet(path).WriteToParquet(Folder).Build(), "it is a folder");
        using (var recorder = Person.Setup.WriteToParquet(path).Build())
        {
            recorder.RecordAll(1, Person.Crowd(5));
            recorder.Flush();
            Refused<IOException>(() => Person.Setup.WriteToParquet(path).Build(), "another recorder");
            Assert.That(File.ReadAllText(path), Is.EqualTo("old"));
        }

        Assert.That(ParquetRecording.Open(path).Lines(), Has.Count.EqualTo(5));
        Assert.That(Directory.GetFiles(Folder), Is.EqualTo(new[] { path }));
    }

    [Test]
    public void A_decimal_is_exact_at_any_scale()
    {
        foreach (
            var (scale, value) in new[]
            {
                (2, 1m / 3),
                (28, 9_999_999_999.5m + 1),
                (28, 1m / 3),
                (28, -9_999_999_999.5m),
                (0, decimal.MinValue),
                (9, decimal.MaxValue),
            }
        )
        {
            Recording.From([value]).WriteTo(new ParquetSink(PathOf("a.parquet"), new() { DecimalScale = scale }));
            Assert.That(
                ParquetRecording.Open(PathOf("a.parquet")).Column<decimal>("Value"),
                Is.EqualTo(new[] { value })
            );
        }
    }

    [Test]
    public void Row_groups_are_bounded_in_bytes_with_their_text()
    {
        Recording
            .From(Enumerable.Repeat(new string('x', 10_000), 1000))
            .WriteTo(new ParquetSink(PathOf("a.parquet"), new() { RowGroupBytes = 100_000 }));
        Assert.That(
            ParquetRecording.Open(PathOf("a.parquet")).ReadBatches().Select(batch => batch.RowCount),
            Has.All.InRange(1, 20)
        );
    }

    [Test]
    public void A_damaged_or_replaced_file_is_refused()
    {
        var path = PathOf("a.parquet");
        Recording.From(Person.Crowd(1000)).WriteTo(new ParquetSink(path));
        var (opened, bytes) = (ParquetRecording.Open(path), File.ReadAllBytes(path));
        foreach (var length in new[] { 0, 4, bytes.Length / 2, bytes.Length - 1 })
        {
            File.WriteAllBytes(path, bytes[..length]);
            Refused<InvalidDataException>(() => ParquetRecording.Open(path), "a.parquet", "cut off");
        }

        Refused<IOException>(() => opened.Lines(), "has changed");
    }

    [Test]
    public void Only_the_columns_asked_for_are_read()
    {
        var path = PathOf("a.parquet");
        Recording.From(Person.Crowd(1000)).WriteTo(new ParquetSink(path));
        var bytes = File.ReadAllBytes(path);
        bytes.AsSpan(4, 60).Fill(0xFF);
        File.WriteAllBytes(path, bytes);
        Assert.That(ParquetRecording.Open(path).Column<int>("Age"), Is.EqualTo(Person.Crowd(1000).Select(p => p.Age)));
        Refused<InvalidDataException>(() => ParquetRecording.Open(path).Column<int>("Id"), "column 'Id'");
    }

    [Test]
    public void Nothing_is_posted_to_the_callers_synchronization_context()
    {
        var before = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(new RefusingContext());
        try
        {
            Recording.From(Person.Crowd(100_000)).WriteTo(new ParquetSink(PathOf("a.parquet")));
            Assert.That(ParquetRecording.Open(PathOf("a.parquet")).Column<int>("Id"), Has.Length.EqualTo(100_000));
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(before);
        }
    }

    private static decimal Fit(decimal value) => decimal.Round(value % 1e20m, 18);

    private sealed class RefusingContext : SynchronizationContext
    {
        public override void Post(SendOrPostCallback d, object? state) =>
            throw new InvalidOperationException("A user interface would deadlock here.");
    }
}
