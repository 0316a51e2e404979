namespace SimRecorder;

/// <summary>
/// Numbers the curves, and their families: those that a run can have. A run with one value of a parameter counts
/// as 0 in the curve of a state that it lacks, but not in those of the parameter's other values.
/// </summary>
internal sealed class CurveGroups
{
    public const int UsualMost = 100;

    private readonly CurveRequest _request;
    private readonly Schema _schema;
    private readonly GroupIndex _families;
    private readonly List<int> _familyOfCurve = [];

    /// <param name="schema">That of the rows.</param>
    /// <param name="request">Says what splits the curves.</param>
    /// <param name="isOfRun">Says of a column that it is the same in all rows of a run.</param>
    public CurveGroups(Schema schema, CurveRequest request, Func<string, bool> isOfRun)
    {
        (_schema, _request) = (schema, request);
        FamilyColumns = [.. request.By.Where(isOfRun)];
        Index = new GroupIndex(schema, request.By);
        _families = new GroupIndex(schema, FamilyColumns);
    }

    public GroupIndex Index { get; }

    public string[] FamilyColumns { get; }

    public int Count => _familyOfCurve.Count;

    /// <summary>The curve of each row. Valid until the next call.</summary>
    /// <exception cref="InvalidOperationException">There are too many.</exception>
    public ReadOnlySpan<int> Of(RowBatch batch)
    {
        var curves = Index.GroupsOf(batch);
        CheckCount();
        while (Count < Index.Count && curves.IndexOf(Count) is >= 0 and var row)
            _familyOfCurve.Add(_families.GroupsOf(batch.Buffer, batch.Start + row, 1)[0]);
        return curves;
    }

    public int FamilyOf(int curve) => _familyOfCurve[curve];

    /// <summary>
    /// The family of a run, given some cells of it. If only those split the curves, it has its curve too.
    /// </summary>
    /// <returns>Null if they lack a column.</returns>
    public int? FamilyOf(RowBuffer? cells, int row)
    {
        if (!Array.TrueForAll(FamilyColumns, name => cells?.Schema.Has(name) == true))
            return null;

        var key = FamilyColumns is []
            ? new(_schema, 0)
            : cells!.Slice(row, 1).InColumns(new(FamilyColumns.Select(name => _schema[name]))).Buffer;
        var family = _families.GroupsOfKeys(key, row, 1)[0];
        if (FamilyColumns.Length == _request.By.Length && Index.GroupsOfKeys(key, row, 1)[0] == Count)
            _familyOfCurve.Add(family);
        CheckCount();
        return family;
    }

    /// <summary>The number of a further curve, which has a value wherever a run of a family is.</summary>
    public int PresenceOf(int family) => _request.MostCurves + family;

    /// <summary>Each curve with its cells of the columns that split them, in the order of those.</summary>
    public IEnumerable<(int Curve, object?[] Key)> InOrder() =>
        Enumerable.Range(0, Count).Order(new GroupLabels(Index).Order).Select(curve => (curve, KeyOf(curve)));

    private object?[] KeyOf(int curve) => [.. Index.KeyOf(curve).Select((code, i) => Index.Levels[i].ValueOf(code))];

    private void CheckCount()
    {
        if (Index.Count <= _request.MostCurves)
            return;

        var most = Words.Count(_request.MostCurves, _request.IsForPlot ? "line" : "curve");
        var problem =
            $"Splitting by {string.Join(" and ", _request.By)} gives more than {most}. "
            + "Split by fewer values, or filter the rows first.";
        throw new InvalidOperationException(TerminalText.Escape(problem));
    }
}
