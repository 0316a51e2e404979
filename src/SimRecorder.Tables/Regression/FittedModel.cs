namespace SimRecorder.Tables;

/// <summary>Fits the model that a builder was told of, and names its coefficients.</summary>
internal sealed class FittedModel
{
    private const string Intercept = "(Intercept)";
    private const string Times = " × ";

    public FittedModel(ModelSpec spec)
    {
        Spec = spec;
        if (spec.Categorical.Except(spec.Terms.SelectMany(term => term)).FirstOrDefault() is { } stray)
            throw ModelErrors.NotATerm(stray);
        var rows = new ModelRows(spec);
        if (rows.Count <= spec.Terms.Length + 1)
            throw ModelErrors.TooFewRows(spec, rows, spec.Terms.Length + 1);
        CheckReferences(rows);
        EventLevel = spec.IsLogistic ? EventOf(rows.Variables[^1]) : null;
        Design = new Design(spec, rows, EventLevel);
        if (rows.Count <= Design.Coefficients.Length)
            throw ModelErrors.TooFewRows(spec, rows, Design.Coefficients.Length);

        var solution = spec.IsLogistic ? Logistic.Fit(Design) : LeastSquares.Fit(Design);
        Uncertainty = new ModelUncertainty(spec, Design, solution);
        var coefficients = Design.Coefficients.Select((_, index) => CoefficientAt(index, solution));
        Fit = new RegressionFit([.. coefficients], rows, solution)
        {
            Clusters = Uncertainty.Dependence?.Clusters,
            Reason = Uncertainty.Reason,
        };
    }

    public ModelSpec Spec { get; }

    public Design Design { get; }

    public ModelUncertainty Uncertainty { get; }

    public RegressionFit Fit { get; }

    /// <summary>For a logistic model, the code of the outcome's level whose odds are modelled.</summary>
    public int? EventLevel { get; }

    public ModelVariable VariableOf(Factor factor) => Design.Rows.Variables[factor.Variable];

    /// <summary>A coefficient's term and level, by the names in the data or by the labels for the table.</summary>
    public (Content Term, Content? Level) NameOf(Factor[] factors, bool usesLabels)
    {
        if (factors.Length == 0)
            return (Intercept, null);

        Content Term(Factor factor) =>
            usesLabels ? Spec.Source.Heading(VariableOf(factor).Name) : VariableOf(factor).Name;
        Content Level(Factor factor)
        {
            var levels = VariableOf(factor).Levels!;
            return usesLabels ? levels.Label(factor.Level!.Value) : levels.Name(factor.Level!.Value);
        }

        var withLevels = Array.FindAll(factors, factor => factor.Level is not null);
        return (Joined(factors.Select(Term)), withLevels.Length == 0 ? null : Joined(withLevels.Select(Level)));
    }

    private static Content Joined(IEnumerable<Content> names) =>
        names.Aggregate((left, right) => Content.Concat(left, Times, right));

    private void CheckReferences(ModelRows rows)
    {
        foreach (var variable in rows.Variables)
        {
            if (
                Spec.Source.LevelsOf(variable.Name).Leader is { } reference
                && !variable.Used.Contains(variable.Levels!.Find(reference))
            )
            {
                throw ModelErrors.UnusedLevel(variable, reference);
            }
        }
    }

    // As in R, it is by default the second of two: true, 1, or "yes" after "no".
    private int EventOf(ModelVariable outcome)
    {
        if (outcome.Used.Count == 1)
            throw ModelErrors.ConstantOutcome(outcome.Name);
        if (Spec.Event is not { } named)
            return outcome.Used.Count == 2 ? outcome.UsedInOrder[1] : throw ModelErrors.NotBinary(outcome);
        var code = outcome.Levels!.Find(named);
        return outcome.Used.Contains(code) ? code : throw ModelErrors.UnusedLevel(outcome, named);
    }

    private Coefficient CoefficientAt(int index, Solution solution)
    {
        var (term, level) = NameOf(Design.Coefficients[index], usesLabels: false);
        var (error, freedom) = Uncertainty.Of(index);
        var coefficient = new Coefficient($"{term}", solution.Estimates[index])
        {
            Level = level?.ToString(),
            StandardError = error,
            DegreesOfFreedom = freedom,
        };
        return coefficient.Completed(Spec.Level);
    }
}
