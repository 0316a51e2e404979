using System.Collections;

namespace SimRecorder.Tables;

/// <summary>The values of one variable in one group. As a list, it is the numbers that are not missing.</summary>
public sealed class GroupValues : IReadOnlyList<double>
{
    private readonly Variable _variable;
    private readonly VariableTotals _totals;
    private readonly int _group;
    private Moments? _shape;

    internal GroupValues(Variable variable, VariableTotals totals, int group)
    {
        _variable = variable;
        _totals = totals;
        _group = group;
    }

    /// <summary>The number of rows, with those whose value is missing.</summary>
    public long RowCount => _totals.RowCount(_group);

    /// <summary>The number of rows whose value is missing.</summary>
    public long MissingCount => RowCount - Present;

    /// <summary>
    /// The value in each row: null, a <c>double</c> for a numeric variable, and otherwise the value itself.
    /// </summary>
    public IEnumerable<object?> Raw
    {
        get
        {
            var kept = Kept;
            var nullRows = _totals.NullRows![_group].Positions;
            var nulls = 0;
            for (var row = 0; row < RowCount; row++)
            {
                var isNull = nulls < nullRows.Count && nullRows[nulls] == row;
                if (isNull)
                    nulls++;
                yield return isNull ? null : ValueOf(kept[row - nulls]);
            }
        }
    }

    /// <summary>The number of values that are not missing.</summary>
    public int Count => checked((int)Present);

    internal long Present => _totals.Present(_group);

    // Dividing a rounded sum can land just outside the values.
    internal double Mean => Min == Max ? Min : Of(Statistic.Sum) / Present;

    internal double Variance => Of(Statistic.Variance);

    // An empty group leaves the extremes over several groups as they are.
    internal double Min => Present == 0 ? double.PositiveInfinity : Of(Statistic.Min);

    internal double Max => Present == 0 ? double.NegativeInfinity : Of(Statistic.Max);

    internal Moments Shape => _shape ??= Moments.Of(Numbers) with { Mean = Mean, Variance = Variance };

    internal SchemaColumn Column => _variable.Column;

    internal ShownLevels? Levels => _variable.Levels;

    /// <summary>The first row's value as it was recorded, for a listing.</summary>
    internal object? First { get; set; }

    // The numbers, or the codes of the levels.
    private ArraySegment<double> Kept =>
        _totals.Samples?[_group].Values
        ?? throw new InvalidOperationException("The values of this variable were not kept.");

    private ArraySegment<double> Numbers =>
        Levels is null
            ? Kept
            : throw new InvalidOperationException(
                $"'{_variable.Column.Name}' is categorical, and has no numbers. Use Raw."
            );

    /// <summary>One of the numbers that are not missing.</summary>
    public double this[int index] => Numbers[index];

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => Numbers.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A statistic that the variable has kept, or NaN if it has no value.</summary>
    internal double Of(Statistic statistic) => _totals.ResultOf(statistic, _group);

    internal long CountOf(int level) => _totals.LevelCounts?[_group].CountOf(level) ?? 0;

    // Selection reorders the values, so it gets a copy if a user's function may look at their order.
    internal double Quantile(double probability) =>
        Quantiles.Of(_variable.KeepsOrder ? Numbers.ToArray() : Numbers.AsSpan(), probability);

    internal int SortAndCountDistinct()
    {
        var sorted = Numbers.AsSpan();
        sorted.Sort();
        var distinct = 0;
        for (var i = 0; i < sorted.Length; i++)
            distinct += i == 0 || !sorted[i].Equals(sorted[i - 1]) ? 1 : 0;
        return distinct;
    }

    private object? ValueOf(double kept) => Levels is { } levels ? levels.ValueOf((int)kept) : kept;
}
