namespace SimRecorder.Tables;

/// <summary>The table of a model that has been fitted here, with its figures and notes, and its numbers.</summary>
internal sealed class RegressionGrid(FittedModel model)
{
    private const int ShareDecimals = 3;

    private readonly ModelSpec _spec = model.Spec;
    private readonly RegressionFit _fit = model.Fit;

    public TableParts Build()
    {
        var grid = new CoefficientGrid(_spec.IsLogistic ? "Odds ratio" : null, _spec.Level, _spec.Decimals);
        return grid.Build(Rows(), _spec.HidesFooter ? [] : Footer()) with
        {
            Footnotes = [.. Notes()],
            Options = _spec.Source.Options,
        };
    }

    public Recording Numbers()
    {
        var numbers = NumberRecords.WithTextKeys("Term", "Level");
        void Add(Coefficient? of, string statistic, double? value)
        {
            if (value is { } known)
                numbers.Add([of?.Term, of?.Level], statistic, known);
        }

        foreach (var each in _fit.Coefficients)
        {
            Add(each, "Estimate", each.Estimate);
            Add(each, "SE", each.StandardError);
            Add(each, "CI low", each.Interval?.Low);
            Add(each, "CI high", each.Interval?.High);
            Add(each, "P", each.P);
            if (!_spec.IsLogistic)
                continue;
            Add(each, "Odds ratio", Math.Exp(each.Estimate));
            Add(each, "Odds ratio low", each.Interval is var (low, _) ? Math.Exp(low) : null);
            Add(each, "Odds ratio high", each.Interval is var (_, high) ? Math.Exp(high) : null);
        }

        Add(null, "Rows", _fit.RowCount);
        Add(null, "Dropped rows", _fit.DroppedRows);
        Add(null, "Clusters", _fit.Clusters);
        Add(null, "Events", _fit.Events);
        Add(null, "R2", _fit.RSquared);
        Add(null, "Adjusted R2", _fit.AdjustedRSquared);
        Add(null, "Residual SD", _fit.ResidualSd);
        Add(null, "Deviance", _fit.Deviance);
        Add(null, "AIC", _fit.Aic);
        return numbers.ToRecording();
    }

    private static ExactNumber Share(double share) => new(share, ShareDecimals) { Whole = 1 };

    private IEnumerable<CoefficientRow> Rows()
    {
        foreach (var (factors, coefficient) in model.Design.Coefficients.Zip(_fit.Coefficients))
        {
            var (term, level) = model.NameOf(factors, usesLabels: true);
            if (
                factors is [{ Level: { } code } only]
                && model.VariableOf(only).UsedInOrder is var used
                && used[1] == code
            )
            {
                var reference = model.NameOf([only with { Level = used[0] }], usesLabels: true).Level;
                yield return new(term, reference, Coefficient.Reference(coefficient.Term, $"{reference}"));
            }

            if (factors.Length > 0)
            {
                yield return new(term, level, coefficient);
            }
            else if (!_spec.HidesIntercept)
            {
                yield return new(
                    _spec.IsLogistic
                        ? Content.Annotated(term, "The odds at every reference level, with all numbers at 0.")
                        : term,
                    level,
                    coefficient
                );
            }
        }
    }

    private List<(Content, Content)> Footer()
    {
        if (_fit.Events is { } events)
        {
            return
            [
                ("Observations", _fit.RowCount),
                ("Events", events),
                ("AIC", new ExactNumber(_fit.Aic, Decimals: 1)),
            ];
        }

        var square = Content.Concat("R", Content.Superscript(2));
        return
        [
            ("Observations", _fit.RowCount),
            (square, Share(_fit.RSquared!.Value)),
            (Content.Concat("Adjusted ", square), Share(_fit.AdjustedRSquared!.Value)),
            ("Residual SD", _fit.ResidualSd!.Value),
        ];
    }

    private IEnumerable<Content> Notes()
    {
        var source = _spec.Source;
        var rows = model.Design.Rows;
        var outcome = source.Heading(_spec.Outcome);
        var method = model.Uncertainty.Method + ".";
        yield return model.EventLevel is { } level
            ? Content.Concat("Logistic regression of ", outcome, " = ", rows.Variables[^1].Levels!.Label(level), method)
            : Content.Concat("Linear regression of ", outcome, method);

        if (_fit.Reason is { } reason)
            yield return reason;
        if (rows.Dropped > 0)
        {
            yield return source.LeftOut(
                rows.Dropped,
                rows.Variables.Where(each => each.HasNulls).Select(each => each.Name)
            ) + ".";
        }

        foreach (var note in source.ChangesNote(rows.Variables.Select(variable => variable.Name)).Concat(_spec.Notes))
            yield return note;
    }
}
