using System.Globalization;

namespace SimRecorder.Tables;

/// <summary>The summary rows of a styled table, for its row groups or for all its rows.</summary>
internal sealed class StyledSummaries
{
    private readonly StyleSpec _spec;
    private readonly int[] _shown;
    private readonly SummarySpec[] _summaries;
    private readonly Dictionary<int, Variable> _variables;
    private readonly Dictionary<int, Precision> _precisions;

    /// <param name="spec">The table.</param>
    /// <param name="shown">The positions of its columns in the data.</param>
    /// <param name="groupOfRow">For each row, its group. They are numbered in order.</param>
    /// <param name="isGrand">Which of the table's summaries to make.</param>
    public StyledSummaries(StyleSpec spec, int[] shown, int[] groupOfRow, bool isGrand)
    {
        _spec = spec;
        _shown = shown;
        _summaries = Array.FindAll(spec.Summaries, summary =>
            summary.IsGrand == isGrand && spec.IsShown(summary.Column)
        );
        _variables = _summaries
            .GroupBy(summary => summary.Column, summary => summary.Stat)
            .ToDictionary(stats => stats.Key, stats => Stat.VariableFor(spec.Columns[stats.Key].Source, [.. stats]));
        foreach (var variable in _variables.Values)
            Read(variable, groupOfRow);
        _precisions = _variables.ToDictionary(each => each.Key, each => Precision.AtLeast(each.Value, spec.Options));
    }

    /// <param name="group">The group.</param>
    /// <param name="styleOf">Gives the style of a column, by its position in the data.</param>
    public IEnumerable<Cell[]> Rows(int group, Func<int, CellStyle> styleOf)
    {
        var labelColumn = _spec.Stub is { } stub && _spec.IsShown(stub) ? stub : _shown[0];
        foreach (var row in _summaries.GroupBy(summary => summary.Stat.Label))
        {
            yield return Array.ConvertAll(_shown, column =>
            {
                var value = row.LastOrDefault(summary => summary.Column == column) is { } own
                    ? Value(own, group)
                    : null;
                var content = column == labelColumn ? Labelled(row.Key, value) : value ?? Content.Empty;
                var style = styleOf(column);
                return new Cell(content, style with { Italic = true });
            });
        }
    }

    // The column of the labels may be summarised too.
    private static Content Labelled(Content label, Content? value) =>
        value is null ? label : Content.Concat(label, ": ", value);

    private void Read(Variable variable, int[] groupOfRow)
    {
        var groupCount = groupOfRow.LastOrDefault() + 1;
        variable.MakeRoom(groupCount);
        var start = 0;
        foreach (var batch in _spec.Data.Select(variable.Column.Name).ReadBatches())
        {
            variable.Add(batch, column: 0, new GroupedRows(groupOfRow.AsSpan(start, batch.RowCount), groupCount));
            start += batch.RowCount;
        }
    }

    private Content Value(SummarySpec summary, int group)
    {
        var (column, stat, _) = summary;
        var values = _variables[column].Groups[group];
        var result = stat.Apply(values);

        // A count is not in the column's units.
        var isInUnits = stat.NeedsNumbers || NumberText.IsFloat(result.Value);
        if (!isInUnits || stat.IsUndefinedFor(values))
            return stat.Show(result, values, _precisions[column], _spec.Options);

        var given = ForFormatters(result, stat, _spec.Columns[column]);
        var formatted = _spec.Columns[column].Format(given, _spec.Options);
        return formatted == given ? stat.Show(result, values, _precisions[column], _spec.Options) : formatted;
    }

    // A formatter may change the unit, so a summary must not pass it by.
    private static Content ForFormatters(Content result, Stat stat, ColumnSpec column)
    {
        var source = column.Source;
        if (!column.FormatsOwnType || !source.IsNumeric || result.IsMissing)
            return result;
        try
        {
            if (stat.KeepsWhole || !source.Arithmetic.IsWhole)
                return Content.Of(Convert.ChangeType(result.Value, source.Type, CultureInfo.InvariantCulture));
        }
        catch (Exception error) when (error is OverflowException or InvalidCastException)
        {
            throw Unformattable(stat, source, error);
        }

        throw Unformattable(stat, source, cause: null);
    }

    private static InvalidOperationException Unformattable(Stat stat, SchemaColumn column, Exception? cause)
    {
        var message =
            $"The formatter of '{column.Name}' takes {column.TypeName}, which cannot hold its {stat}. "
            + "Use Format<double>.";
        return new(TerminalText.Escape(message), cause);
    }
}
