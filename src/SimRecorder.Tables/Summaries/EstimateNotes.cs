using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>Says below a table of estimates how they were made, and what was left out.</summary>
internal static class EstimateNotes
{
    /// <param name="columns">The table's.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="showsUnits">Whether the number of runs has a column, because it differs.</param>
    public static IEnumerable<Content> Of(EstimateColumns columns, List<EstimateRow> rows, bool showsUnits)
    {
        var count = showsUnits || rows[0].Units is null ? "" : Invariant($"{rows[0].Units:N0} ");
        var interval = $"{columns.Level}confidence interval";
        var methods = rows.Select(row => row.Method).OfType<string>().Distinct().ToLookup(EstimateCaveats.IsReason);
        var by = methods[false].Any() ? $" by {string.Join(" or ", methods[false])}" : "";
        var withInterval = rows.Exists(row => row.Low is not null) ? $", with its {interval}{by}" : "";
        if (columns.IsDifference)
            yield return Comparison(columns, [.. methods[false]], count, interval);
        else if (columns["Batches"] is not null)
            yield return Batches(rows, count, withInterval);
        else if (columns["Runs"] is not null)
            yield return $"Mean of {count}{(count == "1 " ? "run" : "runs")}{withInterval}.";

        foreach (var reason in methods[true])
            yield return reason;
        if (columns.WeighsChanges)
            yield return SummarySource.ChangesWarning;
        if (rows.Max(row => row.Missing) is > 0 and var most)
        {
            var isPaired = rows.Exists(row =>
                row.Method?.Contains("paired", StringComparison.OrdinalIgnoreCase) == true
            );
            var lack = isPaired ? "no value or no partner" : "no value";
            yield return Invariant(
                $"Runs that are unfinished or have {lack} are left out: up to {most:N0} per estimate."
            );
        }
    }

    private static string Comparison(EstimateColumns columns, List<string> tests, string count, string interval)
    {
        var method =
            tests.Count == 0
                ? ""
                : $" {string.Join(" or ", tests)}, with {(count == "" ? "the " : count)}runs of each set.";
        var adjustment = columns["AdjustedP"] is null
            ? ""
            : " P-values are adjusted by Holm's method, and intervals are not.";
        return $"Mean {columns.Versus}, with its {interval}.{method}{adjustment}";
    }

    private static Content Batches(List<EstimateRow> rows, string count, string withInterval)
    {
        var method = $"Mean of one run{withInterval}, from {count}batch means.";
        if (rows.Max(row => row.Correlation) is not { } greatest)
            return method;
        var subject = rows.Count > 1 ? "greatest lag-1 correlation" : "lag-1 correlation";
        return Content.Concat($"{method} Their {subject} is ", new ExactNumber(greatest, Decimals: 2), ".");
    }
}
