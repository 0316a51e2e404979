namespace SimRecorder.Tables;

/// <summary>The estimates of Table 1 with their intervals: a column for each kind, which says its direction.</summary>
internal static class EffectColumns
{
    public static IEnumerable<ComparisonColumn> Of(ComparedVariable[] variables, TestResult[] results)
    {
        var withEffect = Enumerable
            .Range(0, results.Length)
            .Where(i => results[i] is { Estimate: not null } or { Interval: not null });
        var byName = withEffect.ToLookup(i => results[i].EstimateName);
        if (byName.Count == 0)
        {
            var reason = "Only Welch's t-test and Fisher's test, which compare two groups, give an estimate.";
            yield return new(Content.Annotated("Estimate (95% CI)", reason), Blanks(results.Length));
        }

        foreach (var rows in byName)
        {
            // A variable may lack values in a group, and so compare another pair than the rest do.
            var directions = rows.ToDictionary(i => i, i => Direction(results[i].Effect, variables[i].ArmsWithValues));
            var isShared = directions.Values.Distinct().Count() == 1;
            var values = Blanks(results.Length);
            foreach (var i in rows)
                values[i] = Noted(Effect(results[i], variables[i]), isShared ? null : directions[i]);
            yield return new(Noted($"{rows.Key} (95% CI)", isShared ? directions[rows.First()] : null), values);
        }
    }

    /// <summary>Fisher's ratio is for the first level. A yes/no row needs that of its yes.</summary>
    public static TestResult OfYes(TestResult result, ComparedVariable variable)
    {
        var isOddsRatio = result.Effect == EffectKind.OddsRatio;
        if (!isOddsRatio || FirstLevel(variable) == YesLevel.Of(variable.Described))
            return result;
        return result with
        {
            Estimate = 1 / result.Estimate,
            Interval = result.Interval is var (low, high) ? (1 / high, 1 / low) : null,
        };
    }

    private static Content[] Blanks(int count) => [.. Enumerable.Repeat(Content.Empty, count)];

    private static Content Noted(Content content, Content? note) =>
        note is null ? content : Content.Annotated(content, note);

    private static int FirstLevel(ComparedVariable variable) =>
        ComparedGroups.LevelsIn(variable.GroupsWithValues).First();

    private static Content? Direction(EffectKind effect, List<Arm> arms) =>
        effect switch
        {
            EffectKind.MeanDifference => Content.Concat(
                "The mean in ",
                arms[0].Name,
                " less that in ",
                arms[1].Name,
                "."
            ),
            EffectKind.OddsRatio => Content.Concat(
                "The odds in ",
                arms[0].Name,
                " divided by those in ",
                arms[1].Name,
                ", as Fisher's test estimates them."
            ),
            _ => null,
        };

    private static Content Effect(TestResult result, ComparedVariable variable)
    {
        if (result.Interval is not var (low, high))
            return result.Estimate!.Value;
        if (result.Effect != EffectKind.OddsRatio)
        {
            var parts = IntervalDigits.OfDifference(result.Estimate ?? 0, low, high, variable.Described.Spec.Decimals);
            return result.Estimate is null ? parts.Bounds : parts.Whole;
        }

        var ratio = IntervalDigits.OfRatio(result.Estimate!.Value, low, high).Whole;
        if (variable.Described.IsYesNo)
            return ratio;
        return Content.Concat(variable.Described.Values.Levels!.Label(FirstLevel(variable)), ": ", ratio);
    }
}
