using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace SimRecorder;

/// <summary>A design whose runs are compared with each other, and so share their seeds.</summary>
internal interface ISharesSeeds
{
    /// <inheritdoc cref="Seeding.Streams"/>
    ulong[] Streams { get; }
}

/// <summary>The parameter sets of a design, each once, and which of them each of its points has.</summary>
internal sealed class DesignSets<T>
{
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "A field that is trimmed holds nothing.")]
    public DesignSets(FactorList factors, Func<FactorDraws, T> create, IEnumerable<double[]> points)
    {
        var (sets, setOfPoint) = (new List<T>(), new List<int>());
        var fingerprinter = new Fingerprinter(typeof(T), rules: []);
        var setByContent = new Dictionary<(ulong Fingerprint, ulong Draws), int>();
        foreach (var point in points)
        {
            var draws = new FactorDraws(factors, point);
            var set = create(draws);
            draws.End();

            // Different draws may give equal sets, but sets that cannot be looked into only seem equal.
            var fingerprint = fingerprinter.Of(set).Values;
            var isOpaque = fingerprinter.Opaque.Any() || fingerprinter.Met.Any(met => met is MethodInfo);
            var content = (
                fingerprint,
                isOpaque ? RunIdentity.Digest(factors.All.Zip(point, (factor, place) => factor.At(place))) : 0
            );
            if (setByContent.TryAdd(content, sets.Count))
                sets.Add(set);
            setOfPoint.Add(setByContent[content]);
            if (!typeof(T).IsValueType && sets is [.., var before, var last] && ReferenceEquals(before, last))
            {
                throw new InvalidOperationException(
                    "The design gives the same object each time, with other values. Make a new one on each call."
                );
            }
        }

        Factors = factors.All;
        Sets = sets.AsReadOnly();
        SetOfPoint = [.. setOfPoint];
    }

    public Factor[] Factors { get; }

    public IReadOnlyList<T> Sets { get; }

    public int[] SetOfPoint { get; }

    /// <summary>For each set, the stream of the first point that has it.</summary>
    /// <param name="ofPoints">In the order in which the points were passed in.</param>
    public ulong[] StreamsOf(IEnumerable<ulong> ofPoints) =>
        [.. SetOfPoint.Zip(ofPoints).DistinctBy(point => point.First).Select(point => point.Second)];
}
