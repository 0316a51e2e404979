namespace SimRecorder.Tables;

/// <summary>Tests each variable of Table 1, for the columns of p-values, test names and intervals.</summary>
internal static class TableOneTests
{
    public static List<ComparisonColumn> Columns(TableOneSpec spec, ComparedVariable[] variables, bool keysRepeat)
    {
        var results = Array.ConvertAll(variables, variable => Test(spec, variable));
        var adjusted = ManyComparisons.Adjust(Array.ConvertAll(results, result => result.P), spec.Adjustment);
        var isAdjusted = spec.Adjustment != PAdjustment.None;
        for (var i = 0; i < variables.Length; i++)
            Note(variables[i], results[i], isAdjusted ? adjusted[i] : null);

        var warning = keysRepeat ? $"{spec.Source.RepeatedKeysWarning()}, as these tests assume, so " : null;
        List<ComparisonColumn> columns = [];
        if (spec.ShowsP)
        {
            var heading = Warned(PHeading(spec.Adjustment), warning, "the p-values may be far too small.");
            columns.Add(new(heading, [.. results.Zip(adjusted, AnnotatedP)]) { Style = ComparisonColumn.OnPoint });
        }

        if (spec.ShowsTestNames)
            columns.Add(new("Test", [.. results.Select(result => result.Name)]));
        if (spec.ShowsIntervals)
        {
            foreach (var column in EffectColumns.Of(variables, results))
            {
                columns.Add(
                    column with
                    {
                        Heading = Warned(column.Heading, warning, "the intervals may be far too narrow."),
                    }
                );
            }
        }

        return columns;
    }

    private static Content Warned(Content heading, string? warning, string result) =>
        warning is null ? heading : Content.Annotated(heading, warning + result);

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
            VariableKind.Normal => HypothesisTests.Welch,
            VariableKind.NonNormal or VariableKind.MinMax => HypothesisTests.RankSum,
            _ => HypothesisTests.FisherOrChiSquare,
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
