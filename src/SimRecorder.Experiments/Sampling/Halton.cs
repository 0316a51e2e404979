namespace SimRecorder;

/// <summary>
/// One dimension of a Halton sequence, with a random permutation for each digit. A longer sequence begins with
/// the shorter one.
/// </summary>
internal sealed class Halton
{
    private const long MostCells = 1L << 52;

    // A design has at most a million points, and so in base 2 twenty digits that vary.
    private const long MostPoints = 1L << 20;

    private readonly int _radix;
    private readonly List<int[]> _permutations = [];
    private readonly long _cells = 1;
    private readonly long _cellsPerPoint = 1;

    // The digits past those of any index are the same for all points.
    private readonly long _lastDigits;

    private Halton(int radix, Random random)
    {
        _radix = radix;
        for (; _cells < MostPoints; _cells *= radix)
            _permutations.Add(UnitPoints.Permutation(radix, random));
        for (; _cells <= MostCells / radix; _cells *= radix)
            _cellsPerPoint *= radix;
        _lastDigits = random.NextInt64(_cellsPerPoint);
    }

    public static Halton[] Dimensions(int count, Random random) =>
        [.. Primes().Take(count).Select(prime => new Halton(prime, random))];

    /// <returns>Between 0 and 1.</returns>
    public double At(int index)
    {
        var cell = 0L;
        foreach (var permutation in _permutations)
        {
            cell = (cell * _radix) + permutation[index % _radix];
            index /= _radix;
        }

        return ((cell * _cellsPerPoint) + _lastDigits + 0.5) / _cells;
    }

    private static IEnumerable<int> Primes()
    {
        var found = new List<int>();
        for (var number = 2; ; number++)
        {
            if (found.Exists(prime => number % prime == 0))
                continue;
            found.Add(number);
            yield return number;
        }
    }
}
