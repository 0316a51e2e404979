namespace SimRecorder.Tables;

/// <summary>Makes regression tables, from a recording or from a model's coefficients.</summary>
public static class RegressionExtensions
{
    /// <summary>Begins a model of a number by least squares. A term that is not a number is taken as levels.</summary>
    /// <exception cref="ArgumentException">
    /// The outcome is not a number, no term is given, or one is the outcome.
    /// </exception>
    public static RegressionBuilder LinearRegression(
        this Recording data,
        string outcome,
        params IReadOnlyList<string> terms
    )
    {
        var spec = Begin(data, outcome, terms, isLogistic: false);
        if (data.Schema[outcome] is { HasArithmetic: false } column)
        {
            var message =
                $"A linear model explains a number, and the outcome is {column.Name}: {column.Holds}. For levels, "
                + "use LogisticRegression.";
            throw new ArgumentException(TerminalText.Escape(message), nameof(outcome));
        }

        return new(spec);
    }

    /// <summary>
    /// Begins a model of the odds of an outcome with two values. A term that is not a number is taken as levels.
    /// </summary>
    /// <exception cref="ArgumentException">No term is given, or one is the outcome.</exception>
    public static RegressionBuilder LogisticRegression(
        this Recording data,
        string outcome,
        params IReadOnlyList<string> terms
    ) => new(Begin(data, outcome, terms, isLogistic: true));

    /// <summary>The table of a model that has been fitted elsewhere.</summary>
    /// <param name="coefficients">Its coefficients. Those of one term are shown together.</param>
    /// <param name="ratio">
    /// For estimates that are logarithms, the name of their exponents, such as "Hazard ratio".
    /// </param>
    /// <param name="level">The confidence of the intervals, both given and computed.</param>
    /// <param name="decimals">By default, those that each interval justifies.</param>
    /// <exception cref="ArgumentException">There are none, one is given twice, or one contradicts itself.</exception>
    public static Table CoefficientTable(
        this IEnumerable<Coefficient> coefficients,
        string? ratio = null,
        double level = 0.95,
        int? decimals = null
    )
    {
        ArgumentNullException.ThrowIfNull(coefficients);
        StudentEstimate.CheckLevel(level);
        var given = Checked([.. coefficients]);
        var rows = given.Select(each => new CoefficientRow(
            each.Term,
            each.Level is null ? null : Content.Of(each.Level),
            each.Completed(level)
        ));
        return new(new CoefficientGrid(ratio, level, IntervalDigits.Checked(decimals)).Build(rows, footer: []));
    }

    private static ModelSpec Begin(Recording data, string outcome, IReadOnlyList<string> terms, bool isLogistic)
    {
        var source = new SummarySource(data);
        if (terms.Count == 0)
            throw new ArgumentException("Name at least one column to explain the outcome by.", nameof(terms));
        var spec = new ModelSpec(source, data.Schema[outcome].Name, Terms: [], isLogistic);
        return spec.WithTerms(source.Names(terms).Select(name => new[] { name }));
    }

    private static List<Coefficient> Checked(List<Coefficient> coefficients)
    {
        if (coefficients.Count == 0)
            throw new ArgumentException("Pass at least one coefficient.", nameof(coefficients));
        HashSet<(string, string?)> seen = [];
        foreach (var each in coefficients)
        {
            if ((seen.Add((each.Term, each.Level)) ? each.Fault() : "the name of another") is not { } fault)
                continue;
            var message =
                $"The coefficient '{$"{each.Term} {each.Level}".Trim()}' has {fault}. "
                + "Check it against the model's own output.";
            throw new ArgumentException(TerminalText.Escape(message), nameof(coefficients));
        }

        return coefficients;
    }
}
