namespace SimRecorder;

/// <summary>
/// The points of each kind of design, with a place from 0 to 1 for each factor. Like a folder's format, they must
/// never change: a study would no longer resume.
/// </summary>
internal static class UnitPoints
{
    /// <summary>
    /// Not by <see cref="Random.Shuffle{T}(T[])"/>, which another version of .NET may do differently.
    /// </summary>
    public static int[] Permutation(int count, Random random)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        for (var last = count - 1; last > 0; last--)
        {
            var other = random.Next(last + 1);
            (order[last], order[other]) = (order[other], order[last]);
        }

        return order;
    }

    /// <summary>Each factor's range is cut into as many slices as there are points, and each slice has one.</summary>
    public static IEnumerable<double[]> LatinHypercube(int factors, int count, Random random)
    {
        int[][] slices = [.. Enumerable.Range(0, factors).Select(_ => Permutation(count, random))];
        for (var point = 0; point < count; point++)
            yield return Array.ConvertAll(slices, order => (order[point] + random.NextDouble()) / count);
    }

    /// <summary>For each sample point: A, B, and for each factor A with that factor from B.</summary>
    public static IEnumerable<double[]> Sobol(int factors, int count, Random random)
    {
        var dimensions = Halton.Dimensions(2 * factors, random);
        for (var point = 0; point < count; point++)
        {
            var both = Array.ConvertAll(dimensions, dimension => dimension.At(point));
            var (a, b) = (both[..factors], both[factors..]);
            yield return a;
            yield return b;
            for (var factor = 0; factor < factors; factor++)
                yield return [.. a[..factor], b[factor], .. a[(factor + 1)..]];
        }
    }
}
