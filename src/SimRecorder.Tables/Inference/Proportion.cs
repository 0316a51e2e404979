using System.Collections.Concurrent;
using MathNet.Numerics.RootFinding;

namespace SimRecorder.Tables;

/// <summary>
/// A share of some trials, with Clopper and Pearson's interval, which never covers less than it says.
/// </summary>
internal readonly record struct Proportion(double Share, double Low, double High)
{
    private const int MostRemembered = 10_000;

    // Thousands of sets or times mostly have a few counts.
    private static readonly ConcurrentDictionary<(double Yes, long Trials, double Level), double> Bounds = [];

    public static Proportion Of(double share, long trials, double level)
    {
        var yes = Math.Round(share * trials, 6);
        return new(share, LeastShare(yes, trials, level), 1 - LeastShare(trials - yes, trials, level));
    }

    /// <summary>
    /// The interval of this share less another, from the two's own, as Newcombe (1998) and Zou and Donner (2008)
    /// combine them. It stays within -1 and 1.
    /// </summary>
    /// <param name="other">The other.</param>
    /// <param name="correlation">That of the two estimates.</param>
    public (double Low, double High) Less(Proportion other, double correlation = 0)
    {
        double Margin(double own, double others) =>
            Math.Sqrt((own * own) + (others * others) - (2 * correlation * own * others));

        var difference = Share - other.Share;
        return (
            difference - Margin(Share - Low, other.High - other.Share),
            difference + Margin(High - Share, other.Share - other.Low)
        );
    }

    private static double LeastShare(double yes, long trials, double level)
    {
        if (yes == 0)
            return 0;
        if (Bounds.Count > MostRemembered)
            Bounds.Clear();
        return Bounds.GetOrAdd((yes, trials, level), key => FindLeastShare(key.Yes, key.Trials, key.Level));
    }

    // The share at which so many or more have the chance that the interval leaves on one side.
    private static double FindLeastShare(double yes, long trials, double level)
    {
        double ExcessTail(double part) => Tails.Binomial(yes, trials, part * yes / trials) - ((1 - level) / 2);
        Brent.TryFindRoot(ExcessTail, 0, 1, accuracy: 1e-14, maxIterations: 200, out var root);
        return root * yes / trials;
    }
}
