using MathNet.Numerics.LinearAlgebra;

namespace SimRecorder.Tables;

/// <summary>What a fit found, for the columns as they are in the data.</summary>
/// <param name="Estimates">The coefficients.</param>
/// <param name="StandardErrors">Theirs. NaN if the fit is exact.</param>
/// <param name="Deviance">For a linear model, the sum of the squared residuals.</param>
internal sealed record Solution(Vector<double> Estimates, Vector<double> StandardErrors, double Deviance)
{
    /// <summary>The coefficients of the design's own columns.</summary>
    public required Vector<double> OfDesign { get; init; }

    /// <summary>That of those columns, with the weights of their rows.</summary>
    public required Matrix<double> Triangle { get; init; }

    /// <summary>For a linear model.</summary>
    public double? RSquared { get; init; }

    /// <summary>For a logistic model.</summary>
    public long? Events { get; init; }

    /// <param name="design">The model.</param>
    /// <param name="estimates">For its columns.</param>
    /// <param name="triangle">That of its columns, with the weights of their rows.</param>
    /// <param name="residualSd">What the errors are multiplied by.</param>
    /// <param name="deviance">That of the fit.</param>
    public static Solution Of(
        Design design,
        Vector<double> estimates,
        Matrix<double> triangle,
        double residualSd,
        double deviance
    )
    {
        var toOriginal = design.ToOriginal();
        var errors = (toOriginal * triangle.Inverse()).RowNorms(2) * residualSd;
        return new(toOriginal * estimates, errors, deviance) { OfDesign = estimates, Triangle = triangle };
    }
}
