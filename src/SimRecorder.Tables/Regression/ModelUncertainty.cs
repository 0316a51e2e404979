using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>Chooses the errors that suit a model's rows, and words that choice.</summary>
internal sealed class ModelUncertainty
{
    private const string ByBell = "with Bell and McCaffrey's degrees of freedom";

    // An error that is this small a share of the plain one is only rounding.
    private const double Copies = 1e-7;
    private const double ClearlyGreater = 0.01;

    private readonly ModelSpec _spec;
    private readonly Design _design;
    private readonly Solution _solution;
    private readonly (double StandardError, double Freedom)?[]? _robust;
    private Dependence? _byTime;

    public ModelUncertainty(ModelSpec spec, Design design, Solution solution)
    {
        (_spec, _design, _solution) = (spec, design, solution);
        if (IsExact)
            return;

        var table = spec.Source.Data.View;
        var rows = new ResidualRows(design, solution);
        var search = new DependenceSearch(table, design.Rows.BatchesOf);
        Dependence = spec.ClusterBy is []
            ? search.Find([.. design.Rows.Variables.Select(variable => variable.Name)])
            : search.By(spec.ClusterBy);
        _robust = Dependence switch
        {
            { Clusters: 1 } => new (double, double)?[rows.Size],
            not null => ResultsOf(RobustErrors.OfClusters(rows, Dependence)),
            _ when AreRunsOfUnequalSpread() => ResultsOf(RobustErrors.OfEachRow(rows)),
            _ => null,
        };

        // The agents of one run may also share what happens at a time.
        if (Dependence is { IsOfKeys: true, Clusters: > 1 } && table.Schema.Time is { } time)
            TakeIfGreater(search.By(time.Name), rows);

        bool AreRunsOfUnequalSpread() =>
            table.RunColumn is not null
            && !spec.IsLogistic
            && RobustErrors.SpreadDiffers(rows, Math.Sqrt(solution.Deviance / design.Rows.Count));
    }

    /// <summary>Null if the rows are independent.</summary>
    public Dependence? Dependence { get; }

    /// <summary>Ends the sentence that names the model.</summary>
    public string Method =>
        (_robust, Dependence) switch
        {
            _ when IsExact || Dependence is { Clusters: 1 } => "",
            (null, _) => _spec.IsLogistic ? ", with Wald intervals" : ", with intervals by Student's t",
            (_, null) => $", with robust errors (HC2), as the runs differ in spread, and Student's t {ByBell}",
            (_, var by) => Invariant(
                $", with cluster-robust errors (CR2) for {by.Clusters:N0} clusters by {by.Names}, "
            )
                + (_byTime is null ? "" : $"or by {_byTime.Names} where those are clearly greater, ")
                + $"and Student's t {ByBell}",
        };

    /// <summary>Why some or all coefficients have no interval, or null.</summary>
    public string? Reason =>
        Dependence switch
        {
            _ when IsExact => "The fit is exact, so there is no error from which to make intervals or p-values.",
            { Clusters: 1 } => Dependence.Refusal,
            _ when _robust?.Contains(null) == true =>
                $"A coefficient without an interval rests on one {Dependence?.Names ?? "run"}, or is the same in each, "
                    + "so nothing shows its error.",
            _ => null,
        };

    private bool IsExact => double.IsNaN(_solution.StandardErrors[0]);

    /// <summary>
    /// A coefficient's error, if it has one, and its degrees of freedom, if it is not taken as normal.
    /// </summary>
    public (double? StandardError, double? Freedom) Of(int coefficient)
    {
        if (_robust is not null)
            return (_robust[coefficient]?.StandardError, _robust[coefficient]?.Freedom);
        return (
            IsExact ? null : _solution.StandardErrors[coefficient],
            _spec.IsLogistic ? null : _design.Rows.Count - _design.Coefficients.Length
        );
    }

    private void TakeIfGreater(Dependence byTime, ResidualRows rows)
    {
        if (byTime.Clusters == 1 || byTime.Clusters == _design.Rows.Count)
            return;
        foreach (var (i, other) in ResultsOf(RobustErrors.OfClusters(rows, byTime)).Index())
        {
            if (
                (_robust![i], other) is (var (own, ownFreedom), var (error, freedom))
                && Tails.F(Math.Pow(error / own, 2), freedom, ownFreedom) < ClearlyGreater
            )
            {
                (_robust[i], _byTime) = (other, byTime);
            }
        }
    }

    // Clusters that are copies of each other, as runs with one fixed seed are, leave only rounding.
    private (double, double)?[] ResultsOf(RobustError[] errors) =>
        [
            .. errors.Select(
                (error, i) => error.Result?.StandardError > Copies * _solution.StandardErrors[i] ? error.Result : null
            ),
        ];
}
