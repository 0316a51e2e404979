using SimRecorder.Tables;
using static System.FormattableString;

namespace SimRecorder;

/// <summary>Begins a regression on a study's runs, and tells it what their table does not show.</summary>
internal static class SweepModels
{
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
        var model = begin(data, chosen).WithNotes(Notes(runs));
        return pairsRuns ? model.Categorical("Replicate") : model;
    }

    private static IEnumerable<Content> Notes(RunOutcomes runs)
    {
        if (runs.UnfinishedCount is > 0 and var unfinished)
            yield return Invariant($"Runs that are unfinished are left out: {unfinished:N0} of {runs.Plan.Count:N0}.");
        if (runs.WeighsChanges)
            yield return SummarySource.ChangesWarning;
    }
}
