namespace SimRecorder;

/// <summary>A request checked against a table: what to read of it, and the columns of the result.</summary>
internal sealed class AggregatePlan
{
    /// <param name="table">The table.</param>
    /// <param name="request">What is asked of it.</param>
    /// <param name="axis">Its time, if that matters even though the request does not say so.</param>
    /// <exception cref="ArgumentException">A column is unknown, repeated, or does not suit its statistic.</exception>
    public AggregatePlan(TableView table, AggregateRequest request, TimeAxis? axis = null)
    {
        var source = table.Schema;
        Table = table;
        Groups = Array.ConvertAll(request.Groups, name => source[name]);
        Names = Array.ConvertAll(request.Measures, measure => measure.NameIn(source));
        CheckNames();
        Measures = Array.ConvertAll(request.Measures, WithInput);
        Axis = request.TimedCall is { } call ? TimedTable.AxisOf(source, call) : axis;
        Timed = request.IsWeighted ? new TimedTable(Table, request.TimedCall!) : null;

        var inputs = Groups
            .Select(group => group.Name)
            .Union(Measures.Select(measure => measure.Column).OfType<string>());

        // A table needs a column, even if its rows are only counted.
        inputs = inputs.Union(Axis is null ? [] : [Axis.Column.Name]).DefaultIfEmpty(source.Columns[0].Name);
        Inputs = [.. inputs];
        InputSchema = (Timed?.Select(Inputs) ?? Table.Select(Inputs)).Schema;
    }

    /// <summary>With a column of seconds for each duration that is computed with.</summary>
    public TableView Table { get; private set; }

    public SchemaColumn[] Groups { get; }

    /// <summary>Each names its column exactly as the <see cref="Table"/> does.</summary>
    public ColumnMeasure[] Measures { get; }

    /// <summary>Of the measures' columns in the result.</summary>
    public string[] Names { get; }

    /// <summary>Null unless the time matters.</summary>
    public TimeAxis? Axis { get; }

    /// <summary>Null unless a statistic is weighted.</summary>
    public TimedTable? Timed { get; }

    /// <summary>The columns to read, the groups first.</summary>
    public string[] Inputs { get; }

    /// <summary>That of the rows as they are read, which starts with the <see cref="Inputs"/>.</summary>
    public Schema InputSchema { get; }

    private static ArgumentException Refusal(string problem) => new(TerminalText.Escape(problem));

    private void CheckNames()
    {
        var names = Groups.Select(group => group.Name).Concat(Names);
        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw Refusal(
                $"Column '{repeated}' appears twice in Aggregate. Leave one out, or give it a different name."
            );
        }
    }

    private ColumnMeasure WithInput(ColumnMeasure measure)
    {
        if (measure.Statistic is not { } statistic)
            return measure;
        var column = Table.Schema[measure.Column!];
        if (statistic == Statistic.CountTrue && column.Type != typeof(bool))
        {
            throw Refusal(
                $"Count counts where a bool is true, and '{column.Name}' holds {column.Holds}. "
                    + "Use GroupBy, or Where."
            );
        }

        if (!statistic.NeedsNumbers)
            return measure with { Column = column.Name };

        (Table, var numbers) = Seconds.InNumbers(Table, column);
        if (Table.Schema[numbers].HasArithmetic)
            return measure with { Column = numbers };
        var tally = measure.IsWeighted ? "Duration()" : "Count()";
        throw Refusal(
            $"{measure.Call} needs numbers, and column '{column.Name}' holds {column.Holds}. "
                + $"Name another column, or use GroupBy(\"{column.Name}\").{tally}."
        );
    }
}
