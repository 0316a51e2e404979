using MathNet.Numerics.LinearAlgebra;

namespace SimRecorder.Tables;

/// <summary>Fits a logistic model by Newton's method, with a pass over the rows for each step.</summary>
internal static class Logistic
{
    private const int MostSteps = 100;

    // In log odds. Each step squares the error, so after one this small nothing is left.
    private const double SettledMove = 1e-6;
    private const double DevianceNoise = 1e-10;

    public static Solution Fit(Design design)
    {
        var size = design.Coefficients.Length;
        var unweighted = CrossProducts.TriangleOf(design, size);
        Collinearity.Check(design, unweighted);

        var triangle = unweighted;
        var estimates = Vector<double>.Build.Dense(size);
        var step = Vector<double>.Build.Dense(size);
        var deviance = double.PositiveInfinity;
        for (var steps = 0; steps < MostSteps; steps++)
        {
            var pass = new LogisticPass(design, estimates + step, step, triangle);
            if (pass.StepSeparates)
                break;
            if (!(pass.Deviance <= deviance * (1 + DevianceNoise)))
            {
                step /= 2;
                continue;
            }

            estimates += step;
            deviance = pass.Deviance;
            (triangle, step) = pass.Next();
            if (steps > 0 && pass.LargestMove < SettledMove)
                return Solution.Of(design, estimates, triangle, residualSd: 1, deviance) with { Events = pass.Events };
        }

        throw ModelErrors.Separated(design, Separating(design, step, unweighted));
    }

    /// <summary>The coefficients that separate the outcomes by themselves, or else those that do so together.</summary>
    private static int[] Separating(Design design, Vector<double> step, Matrix<double> triangle)
    {
        const double leastPart = 0.05;
        int[] slopes = [.. Enumerable.Range(1, design.Coefficients.Length - 1)];
        if (SeparatingAlone(design, slopes) is { Length: > 0 } alone)
            return alone;

        double Part(int column) => Math.Abs(step[column]) * Collinearity.Spread(triangle, column);
        var largest = slopes.Max(Part);
        return Array.FindAll(slopes, column => Part(column) >= leastPart * largest);
    }

    private static int[] SeparatingAlone(Design design, int[] slopes)
    {
        (double Min, double Max)[] Unset() => [.. design.Coefficients.Select(_ => (double.MaxValue, double.MinValue))];
        var (likeFirst, unlikeFirst) = (Unset(), Unset());
        foreach (var count in design.Blocks())
        {
            for (var row = 0; row < count; row++)
            {
                var ranges = design.Outcome[row] == 0 ? likeFirst : unlikeFirst;
                foreach (var column in slopes)
                {
                    var value = design.Columns[column][row];
                    ranges[column] = (Math.Min(ranges[column].Min, value), Math.Max(ranges[column].Max, value));
                }
            }
        }

        return Array.FindAll(slopes, column =>
            likeFirst[column].Max <= unlikeFirst[column].Min || unlikeFirst[column].Max <= likeFirst[column].Min
        );
    }
}
