using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>Words why a model cannot be fitted.</summary>
internal static class ModelErrors
{
    public const int MaxCoefficients = 500;

    public static InvalidOperationException TooManyLevels(SchemaColumn column) =>
        Error(
            $"{column.Name}: {column.Holds} has more than {MaxCoefficients} different values, "
                + "which this model takes as levels. Use numbers, or put its values in classes first."
        );

    public static InvalidOperationException TooManyCoefficients(ModelSpec spec) =>
        Error(
            $"The terms {TermsOf(spec)} pass the limit of {MaxCoefficients} coefficients. Use fewer terms or levels."
        );

    public static InvalidOperationException TooFewRows(ModelSpec spec, ModelRows rows, int coefficients)
    {
        var lacking = NameHints.List([.. rows.Variables.Where(each => each.HasNulls).Select(each => each.Name)]);
        var dropped =
            rows.Dropped == 0 ? "" : Invariant($", once {rows.Dropped:N0} with a null in {lacking} are left out");
        return Error(
            $"The terms {TermsOf(spec)} and the intercept need more than {Shown.Rows(coefficients)}, "
                + Invariant($"and the data has {rows.Count:N0}{dropped}. Use fewer terms, or more rows.")
        );
    }

    public static InvalidOperationException NotFinite(string column) =>
        Error(
            $"'{column}' has a value that is NaN, infinite or too large to square. Leave those rows out, "
                + $"as with Where<double>(\"{column}\", double.IsFinite)."
        );

    public static InvalidOperationException NotATerm(string column) =>
        Error($"Categorical or Reference names '{column}', which is no term of the model. Add it to the terms.");

    public static InvalidOperationException Overflow() =>
        Error("A product of the terms is too large to square. Use larger units.");

    public static InvalidOperationException RowsChanged() =>
        Error(
            "The rows have changed between two passes of the fit. "
                + "A condition passed to Where must always give the same answers."
        );

    public static InvalidOperationException Constant(string term) =>
        Error(
            $"The term '{term}' is the same in all rows that are fitted, and so collinear with the intercept. "
                + "Leave it out."
        );

    /// <param name="design">The model.</param>
    /// <param name="column">A coefficient's, or the outcome's.</param>
    public static InvalidOperationException Constant(Design design, int column)
    {
        if (column == design.Coefficients.Length)
            return ConstantOutcome(design.Rows.Variables[^1].Name);
        if (design.Coefficients[column].Length == 1)
            return Constant(design.NameOf(column));
        return Error(
            $"The rows that are fitted say nothing of '{design.NameOf(column)}', as when none has those levels. "
                + "Join levels, or leave the interaction out."
        );
    }

    public static InvalidOperationException ConstantOutcome(string outcome) =>
        Error(
            $"The outcome '{outcome}' is the same in all rows that are fitted, so there is nothing to explain. "
                + "Check the filters."
        );

    public static InvalidOperationException NotBinary(ModelVariable outcome) =>
        Error(
            $"The outcome '{outcome.Name}' has more than two values: {LevelsOf(outcome)}. "
                + "Name the one whose odds you want with Event."
        );

    public static InvalidOperationException UnusedLevel(ModelVariable variable, object level) =>
        Error(
            $"No row that is fitted has '{Content.Of(level)}' in '{variable.Name}'. Choose from {LevelsOf(variable)}."
        );

    public static InvalidOperationException Collinear(Design design, int column, int[] others) =>
        Error(
            $"The terms are collinear: '{design.NameOf(column)}' follows from {NamesOf(design, others)}, "
                + "so their effects cannot be told apart. Leave one of them out."
        );

    public static InvalidOperationException Separated(Design design, int[] coefficients) =>
        Error(
            $"There is perfect separation by {NamesOf(design, coefficients)}: it gives away the outcome "
                + $"'{design.Rows.Variables[^1].Name}' in some or all rows, so an odds ratio would be 0 or infinite. "
                + "Leave that out, join levels, or use more rows."
        );

    private static string LevelsOf(ModelVariable variable) =>
        NameHints.List([.. variable.UsedInOrder.Select(code => $"{variable.Levels!.Name(code)}")]);

    private static string TermsOf(ModelSpec spec) =>
        NameHints.List([.. spec.Terms.Select(term => string.Join(" × ", term))]);

    private static string NamesOf(Design design, int[] coefficients) =>
        NameHints.List([.. coefficients.Select(design.NameOf)]);

    private static InvalidOperationException Error(string message) => new(TerminalText.Escape(message));
}
