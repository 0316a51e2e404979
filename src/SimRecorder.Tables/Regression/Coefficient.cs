using MathNet.Numerics;

namespace SimRecorder.Tables;

/// <summary>One coefficient of a model, which may have been fitted elsewhere.</summary>
/// <param name="Term">What it is the effect of.</param>
/// <param name="Estimate">On the model's own scale: for a logistic model, in log odds.</param>
public sealed record Coefficient(string Term, double Estimate)
{
    /// <summary>For a categorical term, the level that is compared with the reference.</summary>
    public string? Level { get; init; }

    /// <summary>If it is given, an interval and a p-value that are not follow from it.</summary>
    public double? StandardError { get; init; }

    /// <summary>Those of Student's t. Without them, the error is taken as normal.</summary>
    public double? DegreesOfFreedom { get; init; }

    /// <summary>The confidence interval, on the scale of the estimate.</summary>
    public (double Low, double High)? Interval { get; init; }

    /// <summary>The two-sided p-value.</summary>
    public double? P { get; init; }

    /// <summary>Whether it only names the level that the others are compared with.</summary>
    public bool IsReference { get; private init; }

    /// <summary>The level that the others of a term are compared with.</summary>
    public static Coefficient Reference(string term, string level) =>
        new(term, 0) { Level = level, IsReference = true };

    /// <summary>The same with all that follows from its standard error.</summary>
    internal Coefficient Completed(double level)
    {
        if (StandardError is not { } error || double.IsNaN(error))
            return this;
        if (DegreesOfFreedom is { } freedom && double.IsFinite(freedom))
        {
            var student = new StudentEstimate(Estimate, error, freedom);
            return this with { Interval = Interval ?? student.Interval(level), P = P ?? student.P };
        }

        var margin = error * Math.Sqrt(2) * SpecialFunctions.ErfcInv(1 - level);
        var p = SpecialFunctions.Erfc(Math.Abs(Estimate / error) / Math.Sqrt(2));
        return this with { Interval = Interval ?? (Estimate - margin, Estimate + margin), P = P ?? p };
    }

    /// <summary>What cannot be true of it, if anything.</summary>
    internal string? Fault() =>
        this switch
        {
            { Term: null } => "no term",
            { StandardError: < 0 } => "a negative standard error",
            { DegreesOfFreedom: <= 0 or double.NaN } => "no degrees of freedom",
            { P: < 0 or > 1 } => "a p-value outside 0 to 1",
            { Interval: var (low, high) } when Estimate < low || Estimate > high => "an estimate outside its interval",
            _ => null,
        };
}
