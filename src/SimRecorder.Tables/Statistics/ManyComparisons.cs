namespace SimRecorder.Tables;

/// <summary>Adjusts or combines several p-values.</summary>
internal static class ManyComparisons
{
    /// <summary>A NaN, from a test that did not run, stays and is not counted.</summary>
    public static double[] Adjust(double[] pValues, PAdjustment method)
    {
        var testsThatRan = Enumerable.Range(0, pValues.Length).Where(i => !double.IsNaN(pValues[i]));
        int[] order = [.. testsThatRan.OrderBy(i => pValues[i])];
        var ascending = Array.ConvertAll(order, i => pValues[i]);
        var adjustedInOrder = method switch
        {
            PAdjustment.Holm => Holm(ascending),
            PAdjustment.Bonferroni => Bonferroni(ascending),
            PAdjustment.BenjaminiHochberg => BenjaminiHochberg(ascending),
            _ => ascending,
        };

        double[] adjusted = [.. pValues];
        for (var i = 0; i < order.Length; i++)
            adjusted[order[i]] = adjustedInOrder[i];
        return adjusted;
    }

    /// <summary>Bonferroni's p-value that none differs, which holds however the tests depend on each other.</summary>
    public static double Least(IReadOnlyList<double> pValues) => Bonferroni([.. pValues]).Min();

    /// <summary>Tests every pair of groups. If a pair cannot be tested, the result is that pair's.</summary>
    public static TestResult Pairwise(
        GroupTest test,
        IReadOnlyList<GroupValues> groups,
        Func<IReadOnlyList<double>, double> combine
    )
    {
        var results = Pairs(groups.Count).Select(pair => test([groups[pair.First], groups[pair.Second]])).ToList();
        if (results.Find(result => double.IsNaN(result.P)) is { } notRun)
            return notRun;

        var combined = combine(results.ConvertAll(result => result.P));
        return new TestResult($"{results[0].Name} of each pair, combined", combined);
    }

    /// <summary>The positions of every two among so many groups.</summary>
    public static IEnumerable<(int First, int Second)> Pairs(int count)
    {
        for (var first = 0; first < count; first++)
        {
            for (var second = first + 1; second < count; second++)
                yield return (first, second);
        }
    }

    private static double[] Bonferroni(double[] pValues) =>
        Array.ConvertAll(pValues, p => Math.Min(1, p * pValues.Length));

    // From the smallest up, and none may fall below one before it.
    private static double[] Holm(double[] ascending)
    {
        var adjusted = new double[ascending.Length];
        var greatest = 0.0;
        for (var i = 0; i < ascending.Length; i++)
        {
            var testsLeft = ascending.Length - i;
            greatest = Math.Max(greatest, ascending[i] * testsLeft);
            adjusted[i] = Math.Min(1, greatest);
        }

        return adjusted;
    }

    // From the largest down, and none may rise above one before it.
    private static double[] BenjaminiHochberg(double[] ascending)
    {
        var adjusted = new double[ascending.Length];
        var least = 1.0;
        for (var i = ascending.Length - 1; i >= 0; i--)
        {
            var rank = i + 1;
            least = Math.Min(least, ascending[i] * ascending.Length / rank);
            adjusted[i] = least;
        }

        return adjusted;
    }
}
