using System.Text.Json.Nodes;
using System.Web;
using SimRecorder.Cli;

namespace SimRecorder.Tests;

/// <summary>Asks a viewer as its page would.</summary>
internal abstract class ViewTest : CommandTest
{
    protected enum Mood
    {
        Calm,
        Cross,
    }

    protected static RecorderBuilder<Bird> Birds => Recorder.For<Bird>().WithKey(bird => bird.Id).WithTimestep();

    protected static Viewer ViewerOf(string path) => new(new InputRequest(path));

    protected static Settings SettingsOf(string query)
    {
        var values = HttpUtility.ParseQueryString(query);
        return new(values.AllKeys.ToDictionary(key => key!, key => values[key]!));
    }

    protected static JsonNode Reply(Viewer viewer, string query = "") =>
        JsonNode.Parse(viewer.Chart(SettingsOf(query)))!;

    protected static JsonNode Chart(Viewer viewer, string query = "")
    {
        var reply = Reply(viewer, query);
        Assert.That((string?)reply["problem"], Is.Null, query);
        return reply["chart"]!;
    }

    protected static double?[] Values(JsonNode chart, string name, int series = 0) =>
        [.. chart["series"]![series]!["values"]![name]!.AsArray().Select(value => (double?)value)];

    protected static string Notes(Viewer viewer, string query = "")
    {
        var source = JsonNode.Parse(viewer.Source(SettingsOf(query)))!;
        return string.Join('\n', source["notes"]!.AsArray().Concat(Reply(viewer, query)["notes"]!.AsArray()));
    }

    /// <summary>Some birds change at each step, and others stay as they were.</summary>
    protected static Bird[] Flock(int t, int count = 5) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(id =>
                {
                    var age = t / (1 + (id % 3));
                    return new Bird(
                        id,
                        id + age,
                        id * age % 7,
                        (age + id) % 2 == 0 ? Mood.Calm : Mood.Cross,
                        0.5 * (age + id)
                    );
                }),
        ];

    protected static void Fly(RecorderBuilder<Bird> setup, int steps = 6, int birds = 5)
    {
        using var recorder = setup.Build();
        for (var t = 0; t < steps; t++)
            recorder.RecordAll(t, Flock(t, birds));
    }

    protected ExperimentResult RunStudy(int replicates, bool onChange = false, bool isPacked = false)
    {
        var study = Over(new Setting(1, "north"), new Setting(2, "north"), new Setting(2, "a, \"b\""))
            .WithReplicates(replicates);
        return (isPacked ? study.WithPackedRuns() : study).Run(Study, run =>
        {
            var setup = (onChange ? Birds.OnChange() : Birds).WriteTo(run.Table("birds"));
            Fly(setup, steps: 30, birds: run.Parameters.Size + run.Random.Next(4));
        });
    }

    protected sealed record Bird(int Id, int X, int Y, Mood Mood, double Weight);

    private sealed record Setting(int Size, string Place);
}
