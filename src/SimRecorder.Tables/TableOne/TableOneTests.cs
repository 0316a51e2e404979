namespace SimRecorder.Tables;

/// <summary>Tests each variable of Table 1, for the columns of p-values, test names and intervals.</summary>
internal static class TableOneTests
{
    public static List<ComparisonColumn> Columns(TableOneSpec spec, ComparedVariable[] variables)
    {
        var results = Array.ConvertAll(variables, variable => Test(spec, variable));
        var adjusted = ManyComparisons.Adjust(Array.ConvertAll(results, result => result.P), spec.Adjustment);
        var isAdjusted = spec.Adjustment != PAdjustment.None;
        for (var i = 0; i < variables.Length; i++)
            Note(variables[i], results[i], isAdjusted ? adjusted[i] : null);

        List<ComparisonColumn> columns = [];
        if (spec.ShowsP)
        {
            var heading = PHeading(spec.Adjustment);
            columns.Add(new(heading, [.. results.Zip(adjusted, AnnotatedP)]) { Style = ComparisonColumn.OnPoint });
        }

        if (spec.ShowsTestNames)
            columns.Add(new("Test", [.. results.Select(result => result.Name)]));
        if (spec.ShowsIntervals)
            columns.AddRange(EffectColumns.Of(variables, results));
        return columns;
    }

    private static TestResult Test(TableOneSpec spec, ComparedVariable variable)
    {
        var groups = variable.GroupsWithValues;
        if (groups.Count < 2)
            return TestResult.NotRun("The test", "fewer than two groups have values") with { Name = "" };

        var own = variable.Described.Spec;
        var test = own.Test ?? DefaultTest(own.Kind);
        var isNumeric = own.Kind != VariableKind.Categorical;
        if (spec.CombinePairs is { } combine && isNumeric && groups.Count > 2)
            return ManyComparisons.Pairwise(test, groups, combine);
        var result = test(groups);
        return variable.Described.IsYesNo ? EffectColumns.OfYes(result, variable) : result;
    }

    private static GroupTest DefaultTest(VariableKind? kind) =>
        kind switch
        {
            VariableKind.Normal => groups => WelchTests.Run(groups, allowsForSkew: true),
            VariableKind.NonNormal or VariableKind.MinMax => HypothesisTests.RankSum,
            _ => HypothesisTests.OfLevels,
        };

    private static void Note(ComparedVariable variable, TestResult result, double? adjustedP)
    {
        variable.Note("P", result.P);
        variable.Note("Adjusted P", adjustedP);
        variable.Note("Estimate", result.Estimate);
        variable.Note("CI low", result.Interval?.Low);
        variable.Note("CI high", result.Interval?.High);
    }

    private static Content PHeading(PAdjustment adjustment)
    {
        if (adjustment == PAdjustment.None)
            return "P-Value";
        var method = adjustment == PAdjustment.BenjaminiHochberg ? "Benjamini-Hochberg" : adjustment.ToString();
        return Content.Annotated("P-Value", $"Adjusted by the {method} method.");
    }

    private static Content AnnotatedP(TestResult result, double p) =>
        result.Note is { } note ? Content.Annotated(Shown.PValue(p), note) : Shown.PValue(p);
}
