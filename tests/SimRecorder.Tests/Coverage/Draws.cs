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

    /// <summary>
    /// 50 agents with noise of SD 1, and shocks for all, on which neither the step nor the price has an effect.
    /// </summary>
    /// <param name="random">The generator.</param>
    /// <param name="steps">How many there are.</param>
    /// <param name="shock">The SD of the shocks.</param>
    /// <param name="shared">Their correlation from step to step.</param>
    /// <param name="own">That of an agent's noise.</param>
    public static Recording Market(this Random random, int steps, double shock, double shared, double own)
    {
        double Next(double last, double kept) => (kept * last) + (Math.Sqrt(1 - (kept * kept)) * random.Normal());
        var (rows, noise, common) = (new List<Trader>(), new double[50], 0.0);
        for (var step = 0; step < steps; step++)
        {
            (common, var price) = (Next(common, step == 0 ? 0 : shared), random.Normal());
            for (var id = 0; id < noise.Length; id++)
                rows.Add(new(step, id, price, (shock * common) + (noise[id] = Next(noise[id], step == 0 ? 0 : own))));
        }

        return Recording.From(rows).WithRoles("Step", "Id");
    }

    private readonly record struct Trader(int Step, int Id, double Price, double Y);

    private readonly record struct Customer(int Number, double Wait);

    private readonly record struct Agent(int Step, int Id, bool IsTreated, double Trait, double Value, bool IsIll);
}
