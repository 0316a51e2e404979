using MathNet.Numerics;

namespace SimRecorder.Tables;

/// <summary>
/// The chance that a statistic is at least so large. Each comes straight from an incomplete function: one less a
/// cumulative probability would lose a tiny p-value.
/// </summary>
internal static class Tails
{
    public static double ChiSquare(double statistic, double freedom)
    {
        if (double.IsPositiveInfinity(statistic))
            return 0;
        return SpecialFunctions.GammaUpperRegularized(freedom / 2, Math.Max(0, statistic) / 2);
    }

    public static double F(double statistic, double numeratorFreedom, double denominatorFreedom)
    {
        var limit = denominatorFreedom / (denominatorFreedom + (numeratorFreedom * statistic));
        return SpecialFunctions.BetaRegularized(denominatorFreedom / 2, numeratorFreedom / 2, limit);
    }

    /// <summary>So many or more of some trials, each of which has this chance.</summary>
    public static double Binomial(double least, long trials, double chance) =>
        least <= 0 ? 1 : SpecialFunctions.BetaRegularized(least, trials - least + 1, chance);

    /// <summary>Both tails of Student's t, whose square follows F.</summary>
    public static double SquaredT(double square, double freedom) => F(square, 1, freedom);
}
