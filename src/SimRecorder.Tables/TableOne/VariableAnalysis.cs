namespace SimRecorder.Tables;

/// <summary>Takes the unrounded numbers of one variable in one column of Table 1.</summary>
internal sealed class GroupNotes(NumberRecords numbers, string variable, string group)
{
    public void Add(string statistic, Content value, string? level = null) =>
        numbers.Add([variable, level, group], statistic, value);

    public void AddCount(long count, double? percent, string? level)
    {
        Add(level is null ? "Missing" : "Count", count, level);
        if (percent is { } share)
            Add(level is null ? "Missing percent" : "Percent", share, level);
    }
}

/// <summary>The rows of one variable in Table 1, a column at a time.</summary>
internal sealed class VariableAnalysis(TableOneSpec spec, DescribedVariable variable, GroupValues all)
{
    // A percentage has two digits before its point.
    private const int WholePercentDigits = 2;

    private static readonly Stat Q1 = Stat.Quantile(0.25).WithLabel("Q1");
    private static readonly Stat Q3 = Stat.Quantile(0.75).WithLabel("Q3");

    private readonly VariableSpec _own = variable.Spec;
    private readonly TableOptions _options = spec.Source.Options;
    private readonly ShownLevels? _levels = variable.Values.Levels;

    private Precision Precision =>
        field ??= _own.Decimals is { } decimals
            ? Precision.Fixed(decimals)
            : Precision.Uniform(variable.Values, all, _options);

    /// <param name="group">The variable's values in the column.</param>
    /// <param name="notes">Takes each number that is shown. Null if only the table is wanted.</param>
    public List<(Content Label, Content Value)> Of(GroupValues group, GroupNotes? notes)
    {
        if (_own.Stats is { } stats)
            return [.. stats.Select(stat => (stat.Label, Show(stat, group, notes)))];
        if (_own.Analysis is { } analysis)
            return [.. analysis(group, all).Select(row => UsersRow(row.Label, Content.Of(row.Value), notes))];

        notes?.Add("Rows", group.RowCount);
        List<(Content, Content)> rows = variable.IsYesNo ? [YesRow(group, notes)] : [.. LevelRows(group, notes)];
        if (all.Present > 0)
            rows.AddRange(NumericRows(group, notes));
        if (all.MissingCount > 0)
            rows.Add(MissingRow(group, notes));
        return rows;
    }

    private (Content, Content) UsersRow(Content label, Content value, GroupNotes? notes)
    {
        notes?.Add($"{label}", value);
        return (Content.Of(label), WithAskedDecimals(value));
    }

    // A user's whole numbers may be counts, which never take decimals.
    private Content WithAskedDecimals(Content value) =>
        _own.Decimals is { } decimals && value.Value is double number ? new ExactNumber(number, decimals) : value;

    private IEnumerable<(Content, Content)> LevelRows(GroupValues group, GroupNotes? notes)
    {
        foreach (var code in _levels?.PresentInOrder ?? [])
        {
            if (all.CountOf(code) > 0 || _levels!.ShowsUnused)
                yield return (_levels!.Label(code), LevelCount(code, $"{_levels.Name(code)}", group, notes));
        }
    }

    private (Content, Content) YesRow(GroupValues group, GroupNotes? notes)
    {
        var code = YesLevel.Of(variable);
        var name = code >= 0 ? _levels!.Name(code) : Content.Of(_own.Yes ?? true);
        var label = _own.Yes is null
            ? variable.Heading
            : Content.Concat(variable.Heading, ": ", _levels!.OwnLabel(code) ?? name);
        return (label, LevelCount(code, $"{name}", group, notes));
    }

    private Content LevelCount(int code, string name, GroupValues group, GroupNotes? notes)
    {
        long CountIn(GroupValues values) => code < 0 ? 0 : values.CountOf(code);
        var whole = spec.PercentBase switch
        {
            PercentBase.AllRows => group.RowCount,
            PercentBase.ValidRows => group.Present,
            _ => CountIn(all),
        };
        return CountAndPercent(CountIn(group), whole, name, notes);
    }

    private (Content, Content) MissingRow(GroupValues group, GroupNotes? notes)
    {
        var whole = spec.PercentBase == PercentBase.Level ? all.MissingCount : group.RowCount;
        var label = _levels?.OwnLabel(_levels.NullCode) ?? "Missing";
        return (label, CountAndPercent(group.MissingCount, whole, level: null, notes));
    }

    private Content CountAndPercent(long count, long whole, string? level, GroupNotes? notes)
    {
        double? percent = whole == 0 ? null : 100.0 * count / whole;
        notes?.AddCount(count, percent, level);
        return Content.Concat(count, " (", percent is { } share ? Percent(share) : Shown.NotComputable, ")");
    }

    private Content Percent(double percent)
    {
        if (_own.Decimals is { } decimals)
            return Shown.Percent(percent, decimals, trailingZeros: true);

        // 34.03 is 34.0%, and only a half is 50%.
        var pads = _options.TrailingZeros || !double.IsInteger(percent);
        return _options.Rounding switch
        {
            RoundingMode.None => Content.Concat(percent, "%"),
            RoundingMode.Decimals => Shown.Percent(percent, _options.Digits, _options.TrailingZeros),
            _ => Shown.Percent(percent, Math.Max(0, _options.Digits - WholePercentDigits), pads),
        };
    }

    private (Content, Content)[] NumericRows(GroupValues group, GroupNotes? notes)
    {
        Content Of(Stat stat) => Show(stat, group, notes);

        Content MeanAndSd() =>
            group.Present == 0 ? Shown.NotComputable : Content.Concat(Of(Stat.Mean), " (", Of(Stat.Sd), ")");

        (Content, Content) MedianBetween(Stat low, Stat high)
        {
            var label = $"Median [{low}, {high}]";
            if (group.Present == 0)
                return (label, Shown.NotComputable);
            return (label, Content.Concat(Of(Stat.Median), " [", Of(low), new NumberDivider(), Of(high), "]"));
        }

        return _own.Kind switch
        {
            VariableKind.Normal => [("Mean (SD)", MeanAndSd()), MedianBetween(Stat.Min, Stat.Max)],
            VariableKind.NonNormal => [MedianBetween(Q1, Q3)],
            VariableKind.MinMax => [MedianBetween(Stat.Min, Stat.Max)],
            _ => [],
        };
    }

    private Content Show(Stat stat, GroupValues group, GroupNotes? notes)
    {
        var value = stat.Apply(group);
        notes?.Add(stat.ToString(), value);
        return stat.IsUsers ? WithAskedDecimals(value) : stat.Show(value, group, Precision, _options);
    }
}
