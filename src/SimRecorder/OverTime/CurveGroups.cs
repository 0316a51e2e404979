namespace SimRecorder;

/// <summary>
/// Numbers the curves, and their families: those that a run can have. A run with one value of a parameter counts
/// as 0 in the curve of a state that it lacks, but not in those of the parameter's other values.
/// </summary>
internal sealed class CurveGroups(Schema schema, string[] by, IEnumerable<string> fixedInRuns)
{
    public const int Most = 100;

    private readonly GroupIndex _curves = new(schema, by);
    private readonly GroupIndex _families = new(schema, by.Intersect(fixedInRuns));
    private readonly List<int> _familyOfCurve = [];

    public int Count => _familyOfCurve.Count;

    /// <summary>The curve of each row. Valid until the next call.</summary>
    /// <exception cref="InvalidOperationException">There are too many.</exception>
    public ReadOnlySpan<int> Of(RowBatch batch)
    {
        var curves = _curves.GroupsOf(batch);
        if (_curves.Count > Most)
        {
            var problem =
                $"Splitting by {string.Join(" and ", by)} gives more than {Most} curves. "
                + "Split by fewer values, or filter the rows first.";
            throw new InvalidOperationException(TerminalText.Escape(problem));
        }

        while (Count < _curves.Count && curves.IndexOf(Count) is >= 0 and var row)
            _familyOfCurve.Add(_families.GroupsOf(batch.Buffer, batch.Start + row, 1)[0]);
        return curves;
    }

    /// <summary>The number of a further curve, which has a value wherever a run of this one's family is.</summary>
    public int PresenceOf(int curve) => Most + _familyOfCurve[curve];

    /// <summary>Each curve with its cells of the columns that split them, in the order of those.</summary>
    public IEnumerable<(int Curve, object?[] Key)> InOrder() =>
        Enumerable.Range(0, Count).Order(new GroupLabels(_curves).Order).Select(curve => (curve, KeyOf(curve)));

    private object?[] KeyOf(int curve) =>
        [.. _curves.KeyOf(curve).Select((code, i) => _curves.Levels[i].ValueOf(code))];
}
