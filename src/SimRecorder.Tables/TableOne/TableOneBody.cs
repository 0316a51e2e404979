namespace SimRecorder.Tables;

/// <summary>
/// The body of Table 1: for each variable, a row with its name and comparisons, and then its analysis.
/// </summary>
internal sealed class TableOneBody(
    TableOneData table,
    List<AxisEntry> columns,
    List<ComparisonColumn> comparisons,
    NumberRecords? numbers
)
{
    private static readonly CellStyle RowHeader = new() { Alignment = TextAlignment.Left, IsRowHeader = true };
    private static readonly CellStyle NameStyle = RowHeader with { Bold = true };
    private static readonly CellStyle LabelStyle = RowHeader with { Indent = 12 };

    public IEnumerable<Cell[]> Rows()
    {
        foreach (var (index, variable) in table.Variables.Index())
        {
            var rows = AnalysisRows(variable).ToList();
            if (variable.IsYesNo && rows.Count > 0)
            {
                yield return NameRow(rows[0][0].Content, rows[0].Skip(1).Take(columns.Count), index);
                rows.RemoveAt(0);
            }
            else
            {
                yield return NameRow(variable.Heading, columns.Select(_ => Cell.Empty), index);
            }

            foreach (var row in rows)
                yield return row;
        }
    }

    private Cell[] NameRow(Content name, IEnumerable<Cell> values, int index)
    {
        var compared = comparisons.Select(comparison => new Cell(comparison.Values[index], comparison.Style));
        return [new Cell(name, NameStyle), .. values, .. compared];
    }

    private IEnumerable<Cell[]> AnalysisRows(DescribedVariable variable)
    {
        if (columns.Count == 0)
            yield break;

        var byColumn = Analyze(variable);
        var first = byColumn[0];
        if (byColumn.Exists(rows => rows.Count != first.Count))
        {
            throw new InvalidOperationException(
                TerminalText.Escape(
                    $"The analysis of '{variable.Name}' gives more rows for one group than for another. "
                        + "Return the same rows for each."
                )
            );
        }

        var blanks = Enumerable.Repeat(Cell.Empty, comparisons.Count);
        for (var row = 0; row < first.Count; row++)
        {
            var label = new Cell(first[row].Label, LabelStyle);
            yield return [label, .. byColumn.Select(rows => new Cell(rows[row].Value)), .. blanks];
        }
    }

    /// <summary>The variable's rows in each column.</summary>
    private List<List<(Content Label, Content Value)>> Analyze(DescribedVariable variable)
    {
        var all = variable.Values.Pool(table.ShownGroups);
        var analysis = new VariableAnalysis(table.Spec, variable, all);
        return columns.ConvertAll(column =>
        {
            var group = column.IsOverall ? all : variable.Values.Pool(column.Groups);
            var notes = numbers is null ? null : new GroupNotes(numbers, variable.Name, NameOf(column));
            return analysis.Of(group, notes);
        });
    }

    private string NameOf(AxisEntry column)
    {
        var labels = column.Key.Select((code, depth) => table.Data.Levels[depth].Name(code));
        if (column.IsTotal)
            labels = labels.Append(table.Spec.TotalLabel);
        return string.Join(" / ", labels);
    }
}
