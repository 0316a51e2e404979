using static System.FormattableString;

namespace SimRecorder;

/// <summary>
/// A study's outcomes at the points of a design. They are matched by the sets' values, never by order.
/// </summary>
/// <param name="Factors">Those of the design.</param>
/// <param name="Runs">Those of the study.</param>
/// <param name="RunsBySet">The positions of the runs of each of the design's sets.</param>
/// <param name="SetOfPoint">Which of those each point has.</param>
internal sealed record DesignOutcomes(Factor[] Factors, RunOutcomes Runs, int[][] RunsBySet, int[] SetOfPoint)
{
    /// <exception cref="ArgumentException">The study was not asked for one of the sets.</exception>
    public static DesignOutcomes Of<T>(DesignSets<T> design, RunOutcomes outcomes, RecorderBuilder<T> mapping)
    {
        var byDigest = outcomes.Sets.ToDictionary(set => outcomes.Plan.KeyAt(set[0]).Digest);
        using var reader = new SetReader<T>(mapping, keepsPlainJson: false);
        var (own, planned) = (NamesOf(reader.Cells.Columns), NamesOf(outcomes.Plan.Parameters));
        if (own != planned)
        {
            throw OfAnotherDesign(
                $"their parameters are {planned}, not {own}. If Over was given a mapping, pass it here too"
            );
        }

        var runsBySet = new int[design.Sets.Count][];
        foreach (var (index, set) in design.Sets.Index())
        {
            var values = reader.Read(set);
            var key = SetKey.Of(values);
            if ((byDigest.GetValueOrDefault(key.Whole) ?? byDigest.GetValueOrDefault(key.Plain)) is not { } runs)
            {
                var place = Invariant($"set {index + 1:N0} of {runsBySet.Length:N0}");
                throw OfAnotherDesign(
                    $"they lack {place} ({RunPlan.Describe(reader.Cells.Columns, values)}). "
                        + "Use the same factors, size and seed as for the experiment, or run it over this design"
                );
            }

            runsBySet[index] = runs;
        }

        return new(design.Factors, outcomes, runsBySet, design.SetOfPoint);

        ArgumentException OfAnotherDesign(string difference) =>
            new(TerminalText.Escape($"The outcomes are from another design: {difference}."), nameof(outcomes));
    }

    public int[] Groups => Runs.GroupsIn(RunsBySet.SelectMany(positions => positions));

    /// <summary>For each point, the values of its replicates.</summary>
    public Replicates[] AtPoints(OutcomeValues outcome, int group)
    {
        var ofSets = Array.ConvertAll(RunsBySet, positions => new Replicates(
            Array.TrueForAll(positions, Runs.HasFinished)
                ? Array.ConvertAll(positions, position => outcome.At(position, group))
                : []
        ));
        return Array.ConvertAll(SetOfPoint, set => ofSets[set]);
    }

    /// <summary>For each point, the seed of its first replicate.</summary>
    public IEnumerable<long> Seeds => SetOfPoint.Select(set => Runs.Plan.SeedAt(RunsBySet[set][0]));

    private static string NamesOf(IEnumerable<SchemaColumn> columns) =>
        string.Join(", ", columns.Select(column => column.Name));
}
