namespace SimRecorder.Tables;

/// <summary>The estimates whose direction a table can explain.</summary>
internal enum EffectKind
{
    Other,
    MeanDifference,
    OddsRatio,
}

/// <summary>What a test found.</summary>
/// <param name="Name">The test, in plain English.</param>
/// <param name="P">The two-sided p-value, or NaN if the test could not run.</param>
public sealed record TestResult(string Name, double P)
{
    /// <summary>The first mean less the second, or the conditional odds ratio.</summary>
    public double? Estimate { get; init; }

    /// <summary>What the estimate is, which heads its column.</summary>
    public string EstimateName { get; init; } = "Estimate";

    /// <summary>The 95% confidence interval of the estimate.</summary>
    public (double Low, double High)? Interval { get; init; }

    /// <summary>A footnote: why the test could not run, or why to doubt it.</summary>
    public string? Note { get; init; }

    internal EffectKind Effect { get; init; }

    internal static TestResult NotRun(string name, string reason) =>
        new(name, double.NaN) { Note = $"{name} could not be run: {reason}." };
}
