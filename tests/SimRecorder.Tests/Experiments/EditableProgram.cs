namespace SimRecorder.Tests;

/// <summary>An edit to the program, and what the study then says has changed. Null if its runs are reused.</summary>
internal sealed record Edit(string Name, string Old, string New, string? Change)
{
    public override string ToString() => Name;
}

/// <summary>
/// A modeller's program with a project that it refers to, and edits to both. No edit changes a row of the runs that
/// are done, so the repeat check cannot stand in for the model's identity.
/// </summary>
internal static class EditableProgram
{
    public const string Referenced = """
        public static class Weather
        {
            public static double Scale = 1.5;
            public static double Rain(int day) => day * 0.25 * Scale;
            public static string Report() => "wet";
        }
        """;

    public const string Program = """
        using System.Collections.Concurrent;
        using SimRecorder;

        /*first*/
        const int days = 3;
        var rate = 0.125;
        var (ticks, stock, tickets, zero) = (0L, 5, 6, 0.0);
        var bytes = new MemoryStream([101]);
        var names = System.Collections.Immutable.ImmutableHashSet.Create(StringComparer.Ordinal, "a");
        var title = "Spread";
        var calls = 0;
        var doses = new List<double> { 1, 2.5 };
        var byName = new ConcurrentDictionary<string, int> { ["a"] = 1, ["b"] = 22, ["c"] = 3 };
        Func<double, double> response = dose => dose * 7;
        var network = new Lazy<int[]>(() => new int[71]);
        var odd = Enumerable.Range(0, 9).Where(n => n % 2 == 1);
        var town = new Town { Size = 31 };
        town.Grown += size => size + 33;
        var watch = System.Diagnostics.Stopwatch.StartNew();
        var limit = 1000;
        var rows = Recorder.For<Person>().WithTimestep().Where(p => p.Age < limit).WithColumn("Old", p => p.Age > 650);
        var observed = Recording.From([new { Cases = 41 }]);
        Settings.Steps = 100;
        Weather.Scale = 2.5;
        Func<string> heading = () => title.ToUpperInvariant();

        Params[] sets = [new(1, Kind.Mild, new Ban()), new(2, Kind.Mild, new Ban()) { Rule = x => x + 51 }];
        var result = Experiment.Over(sets, m => m.Ignore(p => p.Policy).Ignore(p => p.Rule))
            .WithReplicates(2).Run(args[0], Simulate);
        var means = result.Table("people").Aggregate(a => a.Mean("Age"));
        Console.WriteLine($"{heading()}: {means.RowCount} {Settings.Colour}");
        /*last*/

        void Simulate(ExperimentRun<Params> run)
        {
            Interlocked.Increment(ref calls);
            ticks++;
            var people = new List<Person> { new() { Age = run.Random.Next(90) } };
            using var recorder = rows.WriteTo(run.Table("people")).Build();
            for (var day = 0; day < days; day++)
                recorder.RecordAll(day, people);
            if (run.Parameters.Size > 99)
                Rare(run);
        }

        void Rare(ExperimentRun<Params> run)
        {
            const double threshold = 0.75;
            Animal animal = new Wolf();
            int[] table = [11, 12, 13, 14, 15, 16];
            var sum = threshold + rate + doses[1] + byName["a"] + response(1) + network.Value.Length + odd.Count();
            sum += Helper(2) + animal.Speed() + table[run.Replicate] + Settings.Steps + Settings.Ages[0] + town.Grow();
            sum += Weather.Rain(1) + run.Parameters.Policy.Effect() + (run.Parameters.Rule?.Invoke(1) ?? 0);
            sum += Days().Sum() + (int)run.Parameters.Kind;
            sum += observed.RowCount + LaterAsync().Result + Twice<double>(3) + new Point().Length;
            sum += Settings.Shared.Next() + Registry.Bonus + Plugin.Name.Length + new[] { 1 }.Sum(x => x * 61);
            stock--;
            sum += stock + tickets++ + (1 / zero) + bytes.ToArray()[0] + names.Count + (typeof(Wolf).IsClass ? 1 : 0);
            try { Console.WriteLine($"rare {sum} {watch.Elapsed} {new { Tag = 1 }}"); } catch (FormatException) { }
        }

        static double Helper(int x) => x * 17;
        static IEnumerable<int> Days() { yield return 81; }
        static async Task<int> LaterAsync() { await Task.Yield(); return 91; }
        static T Twice<T>(T x) where T : System.Numerics.INumber<T> => x + x;

        enum Kind { Mild, Severe }
        enum Health { Well, Ill }
        record Params(int Size, Kind Kind, IPolicy Policy) { public Func<int, int>? Rule { get; init; } }
        interface IPolicy { double Effect(); }
        class Ban : IPolicy { public double Effect() => 0.375; }
        class Levy : IPolicy { public double Effect() => 0.625; }
        abstract class Animal { public virtual double Speed() => 1; }
        class Wolf : Animal { public override double Speed() => 55; }
        class Sheep : Animal { public override double Speed() => 66; }
        struct Point { public readonly double Length => 77; }

        class Person
        {
            public int Age;
            public Health State { get; set; }
            public bool IsAncient => Age > 500;
            public string Describe() => "a person";
        }

        class Town
        {
            public int Size;
            public event Func<int, int>? Grown;
            public int Grow() => Grown!(Size);
        }

        static class Settings
        {
            public static int Steps { get; set; }
            public static readonly int[] Ages = [18, 65];
            public static readonly string Colour = "red";
            public static Random Shared => Generator.Source;
        }

        static class Generator { public static readonly Random Source = new(42); }
        static class Registry { public static int Bonus; }

        static class Plugin
        {
            public static string Name = "";
            static Plugin() => Registry.Bonus += Gift();
            static int Gift() => 0 * 5;
        }
        """;

    public static readonly Edit[] Edits =
    [
        new("Nothing", "/*first*/", "", null),
        new("The analysis", """a.Mean("Age")""", """a.Max("Age").Min("Age")""", null),
        new("A variable of the analysis", "\"Spread\"", "\"Growth\"", null),
        new("A static of the analysis", "\"red\"", "\"blue\"", null),
        new("A method of the analysis", "\"a person\"", "\"someone\"", null),
        new("Analysis in a referenced project", "\"wet\"", "\"dry\"", null),
        new(
            "New lambdas before the model",
            "/*first*/",
            "var k = args.Length; Func<int> f = () => k; _ = args.Select(a => new { a, "
                + "N = f() }).Select(Other).ToList();"
                + "static int Other(object o) => 1; int[] more = [9, 8, 7, 6, 5]; "
                + "_ = args.Select(a => a.Length + more[0]);",
            null
        ),
        new(
            "New lambdas after it",
            "/*last*/",
            "foreach (var n in new[] { 1 }) _ = sets.Count(s => s.Size > n + rate);",
            null
        ),
        new("More replicates", "WithReplicates(2)", "WithReplicates(3)", null),
        new(
            "A set with a new type",
            "Params[] sets = [",
            "Params[] sets = [new(3, Kind.Severe, new Levy()) { Rule = x => x }, ",
            null
        ),
        new("A further value of a parameter", "Mild, Severe }", "Mild, Severe, Deadly }", null),
        new("An override that nothing makes", "=> 66", "=> 67", null),
        new("A counter's start", "var calls = 0;", "var calls = 5;", null),
        new("Another's", "(0L, 5", "(9L, 5", null),
        new("The start of one that is read too", "L, 5, 6", "L, 9, 6", "the value of stock"),
        new("The start of one whose count is used", "5, 6, 0.0", "5, 7, 0.0", "the value of tickets"),
        new("The sign of a zero", "6, 0.0)", "6, -0.0)", "the value of zero"),
        new("Bytes in a stream", "[101]", "[102]", "the value of bytes"),
        new("A set's comparer", "StringComparer.Ordinal,", "StringComparer.OrdinalIgnoreCase,", "the value of names"),
        new("A constant", "threshold = 0.75", "threshold = 0.76", "the code of Rare"),
        new("A rare branch", "Size > 99", "Size > 98", "the code of Simulate"),
        new("A text", "rare {sum}", "odd {sum}", "the code of Rare"),
        new("A caught type", "catch (FormatException)", "catch (IOException)", "the code of Rare"),
        new("An item of an array", "15, 16]", "15, 17]", "the code of Rare"),
        new("A helper", "x * 17", "x * 18", "the code of Helper"),
        new("A generic helper", "x + x", "x * x", "the code of Twice"),
        new("An iterator", "return 81", "return 82", "the code of Days"),
        new("An async method", "return 91", "return 92", "the code of LaterAsync"),
        new("A lambda in the model", "x * 61", "x * 62", "the code of a lambda in Rare"),
        new("An override", "=> 55", "=> 56", "the code of Wolf.Speed"),
        new("A struct", "=> 77", "=> 78", "the code of Point.Length"),
        new("A recorded property", "Age > 500", "Age > 501", "the code of Person.IsAncient"),
        new("A recorded enum", "Well, Ill", "Well, Sick", "the type Health"),
        new("A referenced project", "day * 0.25", "day * 0.26", "the code of Weather.Rain"),
        new("A setting of that project", "Weather.Scale = 2.5", "Weather.Scale = 2.6", "the value of Weather.Scale"),
        new("A captured number", "rate = 0.125", "rate = 0.126", "the value of rate"),
        new("A captured list", "{ 1, 2.5 }", "{ 1, 2.6 }", "the value of doses"),
        new("A hashed collection", "= 22", "= 23", "the value of byName"),
        new("A captured object", "Size = 31", "Size = 32", "the value of town"),
        new("Its event handler", "size + 33", "size + 34", "the code of a lambda in town"),
        new("A captured lambda", "dose * 7", "dose * 8", "the code of a lambda in response"),
        new("A lazy value", "int[71]", "int[72]", "the code of a lambda in network"),
        new("A lazy sequence", "Range(0, 9)", "Range(0, 8)", "the value of odd"),
        new("A captured table", "Cases = 41", "Cases = 42", "the value of observed"),
        new("A recorder's column", "Age > 650", "Age > 651", "the value of rows"),
        new("What its filter captures", "limit = 1000", "limit = 1001", "the value of limit"),
        new("A static setting", "Settings.Steps = 100", "Settings.Steps = 101", "the value of Settings.Steps"),
        new("A static table", "[18, 65]", "[18, 67]", "the value of Settings.Ages"),
        new("A generator's seed", "new(42)", "new(43)", "the code of Generator's initializer"),
        new("A static constructor", "0 * 5", "1 * 5", "Plugin.Gift"),
        new("A type in a set", "=> 0.375", "=> 0.376", "the type Ban"),
        new("A lambda in a set", "x + 51", "x + 52", "a function in a parameter set"),
        new("The order of a parameter's values", "Mild, Severe }", "Severe, Mild }", "the number of Kind.Mild"),
    ];
}
