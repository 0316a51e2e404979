namespace SimRecorder.Tests;

/// <summary>Random models whose true means are known.</summary>
internal static class Draws
{
    public static double Normal(this Random random) =>
        Math.Sqrt(2 * random.Exponential()) * Math.Cos(2 * Math.PI * random.NextDouble());

    public static double Exponential(this Random random) => -Math.Log(1 - random.NextDouble());

    /// <summary>With a mean of 1, and a logarithm whose SD is 1.</summary>
    public static double LogNormal(this Random random) => Math.Exp(random.Normal() - 0.5);

    public static double Event(this Random random, double chance) => random.NextDouble() < chance ? 1 : 0;

    /// <summary>Takes off four times in five, and has a mean of 800.6.</summary>
    public static double Outbreak(this Random random) =>
        random.NextDouble() < 0.8 ? 1000 + (30 * random.Normal()) : 3 * random.Exponential();

    /// <summary>The waits in an M/M/1 queue that starts empty. Their steady mean is load² / (1 - load).</summary>
    public static Recording Waits(this Random random, double load, int customers)
    {
        var rows = new Customer[customers];
        for (var (number, wait) = (0, 0.0); number < customers; number++)
        {
            rows[number] = new(number, wait);
            wait = Math.Max(0, wait + (load * random.Exponential()) - random.Exponential());
        }

        return Recording.From(rows).WithRoles("Number");
    }

    /// <summary>
    /// Agents who each keep a level and a trait, so that neither <c>IsTreated</c> nor <c>Trait</c> has an effect.
    /// </summary>
    public static Recording Agents(this Random random, int agents, int treated, int steps)
    {
        var rows = new List<Agent>();
        for (var id = 0; id < agents; id++)
        {
            var (level, trait) = (random.Normal(), random.Normal());
            for (var step = 0; step < steps; step++)
            {
                var value = level + (0.5 * random.Normal());
                rows.Add(new(step, id, id < treated, trait, value, value + random.Normal() > 0));
            }
        }

        return Recording.From(rows).WithRoles("Step", "Id");
    }

    private readonly record struct Customer(int Number, double Wait);

    private readonly record struct Agent(int Step, int Id, bool IsTreated, double Trait, double Value, bool IsIll);
}
