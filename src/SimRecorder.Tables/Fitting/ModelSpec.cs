namespace SimRecorder.Tables;

/// <summary>What the builder of a regression was told.</summary>
/// <param name="Source">The data.</param>
/// <param name="Outcome">The column to explain.</param>
/// <param name="Terms">Each is one column, or for an interaction several.</param>
/// <param name="IsLogistic">Otherwise it is linear.</param>
internal sealed record ModelSpec(SummarySource Source, string Outcome, string[][] Terms, bool IsLogistic)
{
    /// <summary>The columns of numbers that are taken as levels.</summary>
    public string[] Categorical { get; init; } = [];

    /// <summary>The outcome's level whose odds are modelled, if the user has named it.</summary>
    public object? Event { get; init; }

    /// <summary>The columns that the rows of a cluster share, if the user has named them.</summary>
    public string[] ClusterBy { get; init; } = [];

    /// <summary>Whether the user has asked for the errors of independent rows with one spread.</summary>
    public bool HasPlainErrors { get; init; }

    public double Level { get; init; } = 0.95;

    public int? Decimals { get; init; }

    public bool HidesIntercept { get; init; }

    public bool HidesFooter { get; init; }

    /// <summary>What the maker of the data knows to be amiss with it.</summary>
    public Content[] Notes { get; init; } = [];

    public bool IsCategorical(string column)
    {
        if (column == Outcome)
            return IsLogistic;
        return !Source.Data.Schema[column].IsNumeric || Categorical.Contains(column);
    }

    /// <exception cref="ArgumentException">One has the outcome in it.</exception>
    public ModelSpec WithTerms(IEnumerable<string[]> terms)
    {
        string[][] all = [.. Terms.Concat(terms).DistinctBy(term => string.Join('\n', term.Order()))];
        if (Array.Exists(all, term => term.Contains(Outcome)))
        {
            var message = $"'{Outcome}' is the outcome, and cannot explain itself. Leave it out of the terms.";
            throw new ArgumentException(TerminalText.Escape(message), nameof(terms));
        }

        return this with
        {
            Terms = all,
        };
    }
}
