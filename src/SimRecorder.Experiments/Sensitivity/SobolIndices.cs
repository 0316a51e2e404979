using SimRecorder.Tables;
using static SimRecorder.Tables.EstimateColumns;

namespace SimRecorder;

/// <summary>
/// First-order indices by Saltelli's estimator, and total ones by Jansen's. A block has the outcomes
/// of A, of B, and of A with each factor from B.
/// </summary>
internal sealed class SobolIndices(int factors) : IFactorMethod
{
    // A spread that is this small a share of the values is only rounding.
    private const double Noise = 1e-14;

    // With fewer values that make up the variance, its error is a third of it or more.
    private const int FewestTelling = 10;

    // A point's terms begin with the mean of A and B, and that of their squares.
    private const int SharedTerms = 2;
    private const int TermsPerFactor = 3;

    public int BlockLength => factors + 2;

    public string Blocks => "Points";

    public SchemaColumn[] Columns(double level) =>
        [Number("First"), .. Bounds(level, "First"), Number("Total"), .. Bounds(level, "Total")];

    public string? Obstacle(OutcomeBlock[] blocks)
    {
        var (least, greatest) = (Independent(blocks).Min(), Independent(blocks).Max());
        var isConstant = greatest - least <= Noise * Math.Max(Math.Abs(least), Math.Abs(greatest));
        return isConstant ? "The outcome is constant, so there is no variance to divide among the factors." : null;
    }

    // How many values would give the variance if all that matter were equally far from the mean.
    public string? Doubt(OutcomeBlock[] blocks)
    {
        var squares = Independent(blocks).Select(Standardizer(blocks)).Select(value => value * value).ToList();
        var effective = Math.Pow(squares.Sum(), 2) / squares.Sum(square => square * square);
        return effective < FewestTelling
            ? "The variance rests on a few runs, so the indices are unreliable. Use more points."
            : null;
    }

    public IEnumerable<double?[]> Estimate(OutcomeBlock[] blocks, Bootstrap bootstrap)
    {
        var standardize = Standardizer(blocks);
        var terms = Array.ConvertAll(blocks, block => TermsOf([.. block.Values.Select(standardize)]));
        return bootstrap
            .Of(terms, IndicesOf)
            .Chunk(2)
            .Select(pair => pair.SelectMany(index => new[] { index.Value, index.Low, index.High }).ToArray());
    }

    private static IEnumerable<double> Independent(OutcomeBlock[] blocks) =>
        blocks.SelectMany(block => block.Values.Take(2));

    // Centred and scaled, so that squares neither cancel nor overflow.
    private static Func<double, double> Standardizer(OutcomeBlock[] blocks)
    {
        var mean = Moments.Of(Independent(blocks)).Mean;
        var scale = Independent(blocks).Max(value => Math.Abs(value - mean));
        return value => (value - mean) / scale;
    }

    private static double[] TermsOf(double[] values)
    {
        var (a, b) = (values[0], values[1]);
        var ofFactors = values
            .Skip(2)
            .Select(mixed => mixed - a)
            .SelectMany(change => new[] { change, b * change, change * change });
        return [(a + b) / 2, ((a * a) + (b * b)) / 2, .. ofFactors];
    }

    // A resample is centred on its own mean.
    private static double[] IndicesOf(double[] means)
    {
        var centre = means[0];
        var spread = means[1] - (centre * centre);
        var variance = spread > Noise * means[1] ? spread : double.NaN;
        return
        [
            .. means
                .Skip(SharedTerms)
                .Chunk(TermsPerFactor)
                .SelectMany(terms =>
                {
                    var (change, product, square) = (terms[0], terms[1], terms[2]);
                    return new[] { (product - (centre * change)) / variance, square / (2 * variance) };
                }),
        ];
    }
}
