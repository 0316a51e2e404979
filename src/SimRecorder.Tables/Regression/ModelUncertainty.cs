using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>Chooses the errors that suit a model's rows, and words that choice.</summary>
internal sealed class ModelUncertainty
{
    private const string ByBell = "with Bell and McCaffrey's degrees of freedom";

    // An error that is this small a share of the plain one is only rounding.
    private const double Copies = 1e-7;

    // An error that is less than a tenth too small costs under two points of coverage.
    private const double Wider = 1.1;
    private const double DriftThatMatters = 2;

    private readonly ModelSpec _spec;
    private readonly Design _design;
    private readonly Solution _solution;
    private readonly StudentEstimate?[]? _robust;
    private Dependence? _byTime;
    private bool _drifts;

    public ModelUncertainty(ModelSpec spec, Design design, Solution solution)
    {
        (_spec, _design, _solution) = (spec, design, solution);
        if (IsExact || spec.HasPlainErrors)
            return;

        var table = spec.Source.Data.View;
        var rows = new ResidualRows(design, solution);
        var search = new DependenceSearch(table, design.Rows.BatchesOf);
        Dependence = spec.ClusterBy is []
            ? search.Find([.. design.Rows.Variables.Select(variable => variable.Name)])
            : search.By(spec.ClusterBy);
        _robust = Dependence switch
        {
            { Clusters: 1 } => new StudentEstimate?[rows.Size],
            not null => ResultsOf(RobustErrors.OfClusters(rows, Dependence)),
            _ => spec.IsLogistic ? null : ForUnequalSpread(rows),
        };

        // The agents of one run may also share what happens at a time.
        if (Dependence is { IsOfKeys: true, Clusters: > 1 } && table.Schema.Time is { } time)
            AllowForTimes(search.By(time.Name), rows);
    }

    /// <summary>Null if the rows are independent.</summary>
    public Dependence? Dependence { get; }

    /// <summary>Ends the sentence that names the model.</summary>
    public string Method =>
        (_robust, Dependence) switch
        {
            _ when IsExact || Dependence is { Clusters: 1 } => "",
            (null, _) => _spec.IsLogistic ? ", with Wald intervals" : ", with intervals by Student's t",
            (_, null) => $", with robust errors (HC2), as the rows differ in spread, and Student's t {ByBell}",
            (_, var by) => Invariant(
                $", with cluster-robust errors (CR2) for {by.Clusters:N0} clusters by {by.Names}, "
            )
                + (_byTime is null ? "" : $"or by {_byTime.Names} or both where those are greater,  ")
                + $"and Student's t {ByBell}",
        };

    /// <summary>Why some or all coefficients have no interval, or null.</summary>
    public string? Reason =>
        Dependence switch
        {
            _ when IsExact => "The fit is exact, so there is no error from which to make intervals or p-values.",
            { Clusters: 1 } => Dependence.Refusal,
            _ when _drifts =>
                "A coefficient without an interval rests on a drift over time that the keys share, whose error one run "
                    + "cannot show. Fit the table of several replicates, or use ClusterBy with long bins of the time.",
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

    private StudentEstimate?[]? ForUnequalSpread(ResidualRows rows)
    {
        if (!RobustErrors.SpreadDiffers(rows, Math.Sqrt(_solution.Deviance / _design.Rows.Count)))
            return null;
        var robust = ResultsOf(RobustErrors.OfEachRow(rows));
        var matters = robust.Where((error, i) => error?.StandardError > Wider * _solution.StandardErrors[i]).Any();
        return matters ? robust : null;
    }

    // The greatest of the errors by key, by time and by both.
    private void AllowForTimes(Dependence byTime, ResidualRows rows)
    {
        if (byTime.Clusters == 1 || byTime.Clusters == _design.Rows.Count)
            return;
        var errors = RobustErrors.OfClusters(rows, byTime);
        StudentEstimate?[]? ofRows = null;
        foreach (var (i, result) in ResultsOf(errors).Index())
        {
            if ((_robust![i], result) is not ({ } ofKeys, { } ofTimes))
                continue;
            if (errors[i].VarianceOfChain > DriftThatMatters * ofKeys.Variance)
            {
                (_robust[i], _drifts) = (null, true);
                continue;
            }

            // A small error by time spares the pass that finds the rows' own variance, which both errors have.
            var least = ((Wider * Wider) - 1) * ofKeys.Variance;
            if (ofTimes.Variance <= least)
                continue;
            ofRows ??= ResultsOf(RobustErrors.OfEachRow(rows));
            var added = ofTimes.Variance - Math.Min(ofKeys.Variance, ofRows[i]?.Variance ?? 0);
            if (added > least)
                (_robust[i], _byTime) = (ofKeys.Plus(added, ofTimes.Freedom), byTime);
        }
    }

    // Clusters that are copies of each other, as runs with one fixed seed are, leave only rounding.
    private StudentEstimate?[] ResultsOf(RobustError[] errors) =>
        [
            .. errors.Select(
                (error, i) => error.Result?.StandardError > Copies * _solution.StandardErrors[i] ? error.Result : null
            ),
        ];
}
