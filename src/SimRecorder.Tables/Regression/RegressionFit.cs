namespace SimRecorder.Tables;

/// <summary>The numbers of a fitted model, unrounded.</summary>
public sealed class RegressionFit
{
    internal RegressionFit(IReadOnlyList<Coefficient> coefficients, ModelRows rows, Solution solution)
    {
        Coefficients = coefficients;
        RowCount = rows.Count;
        DroppedRows = rows.Dropped;
        Deviance = solution.Deviance;
        RSquared = solution.RSquared;
        Events = solution.Events;
    }

    /// <summary>The intercept, and then those of each term. A reference level has none.</summary>
    public IReadOnlyList<Coefficient> Coefficients { get; }

    /// <summary>The number of rows that were fitted.</summary>
    public long RowCount { get; }

    /// <summary>The number of rows that were left out for a null.</summary>
    public long DroppedRows { get; }

    /// <summary>The number of clusters that the errors allow for. Null if the rows are independent.</summary>
    public int? Clusters { get; internal init; }

    /// <summary>Why some or all coefficients have no error, interval or p-value. Null if all have them.</summary>
    public string? Reason { get; internal init; }

    /// <summary>For a linear model, the sum of the squared residuals. Otherwise -2 times the log likelihood.</summary>
    public double Deviance { get; }

    /// <summary>For a linear model, the share of the outcome's variance that it explains.</summary>
    public double? RSquared { get; }

    /// <summary>The same, allowing for the number of coefficients.</summary>
    public double? AdjustedRSquared => 1 - ((1 - RSquared) * (RowCount - 1) / Freedom);

    /// <summary>For a linear model, the standard deviation of the residuals.</summary>
    public double? ResidualSd => RSquared is null ? null : Math.Sqrt(Deviance / Freedom);

    /// <summary>For a logistic model, the number of rows with the event.</summary>
    public long? Events { get; }

    /// <summary>Akaike's criterion. For a linear model, the residual variance counts as a parameter.</summary>
    public double Aic
    {
        get
        {
            if (RSquared is null)
                return Deviance + (2 * Coefficients.Count);
            return (RowCount * (Math.Log(2 * Math.PI * Deviance / RowCount) + 1)) + (2 * (Coefficients.Count + 1));
        }
    }

    private double Freedom => RowCount - Coefficients.Count;
}
