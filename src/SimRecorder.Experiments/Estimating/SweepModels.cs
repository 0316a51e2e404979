using SimRecorder.Tables;
using static System.FormattableString;

namespace SimRecorder;

/// <summary>Begins a regression on a study's runs, and tells it what their table does not show.</summary>
internal static class SweepModels
{
    private const string SharedNumbers =
        "The runs of a replicate share their random numbers. They are not independent, as this model assumes. "
        + "With Replicate as a categorical term, it would allow for that.";

    private const string SeveralGroups =
        "Each run has a row for each of its groups. "
        + "They are not independent, as this model assumes, so the intervals may be far too narrow.";

    public static RegressionBuilder Begin(
        RunOutcomes runs,
        IReadOnlyList<string> terms,
        Func<Recording, IReadOnlyList<string>, RegressionBuilder> begin
    )
    {
        var data = runs.ToRecording();
        bool Varies(string column) => data.Column<object?>(column).Distinct().Skip(1).Any();
        var chosen = terms.Count > 0 ? terms : [.. runs.Keys.Select(key => key.Name).Where(Varies)];

        // The number of a replicate is a name, not an amount.
        var pairsRuns = chosen.Any(term => data.Schema[term].Name == "Replicate");
        var model = begin(data, chosen).WithNotes(Notes(runs, data.RowCount, pairsRuns));
        return pairsRuns ? model.Categorical("Replicate") : model;
    }

    private static IEnumerable<Content> Notes(RunOutcomes runs, long rows, bool pairsRuns)
    {
        if (rows > runs.Plan.Count - runs.UnfinishedCount)
            yield return SeveralGroups;
        if (runs.UnfinishedCount is > 0 and var unfinished)
            yield return Invariant($"Runs that are unfinished are left out: {unfinished:N0} of {runs.Plan.Count:N0}.");
        if (runs.Plan.HasCommonRandomNumbers && runs.Sets.Length > 1 && !pairsRuns)
            yield return SharedNumbers;
        if (runs.WeighsChanges)
            yield return SummarySource.ChangesWarning;
    }
}
