namespace SimRecorder;

/// <summary>A request checked against a table: what to read of it, and the columns of the result.</summary>
internal sealed class AggregatePlan
{
    /// <param name="table">The table.</param>
    /// <param name="request">What is asked of it.</param>
    /// <param name="axis">Its time, if that matters even though the request does not say so.</param>
    /// <param name="carriesIn">Whether the extremes of changes take in the state at the start of their time.</param>
    /// <exception cref="ArgumentException">A column is unknown, repeated, or does not suit its statistic.</exception>
    public AggregatePlan(TableView table, AggregateRequest request, TimeAxis? axis = null, bool carriesIn = false)
    {
        var source = table.Schema;
        Table = table = table.Claimed(request.Claim);
        Groups = Array.ConvertAll(request.Groups, name => source[name]);
        Names = Array.ConvertAll(request.Measures, measure => measure.NameIn(source));
        CheckNames();
        Measures = Array.ConvertAll(request.Measures, WithInput);
        TimeGroup = Array.FindIndex(Groups, group => group.Role == ColumnRole.Time);
        BinGroup = Array.FindIndex(Groups, group => TimeBins.AreIn(group, source));
        var isByTime = TimeGroup >= 0 || BinGroup >= 0;
        Axis = request.TimedCall is { } call ? table.Axis(call) : axis ?? (isByTime ? table.AxisOrNull() : null);
        var carries = carriesIn && Axis is not null && TimeGroup < 0 && (request.From is not null || BinGroup >= 0);
        CarriesIn = Array.ConvertAll(Measures, measure => carries && IsOfChanges(measure));
        Timed = TimedFor(request);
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

    /// <summary>Which of the groups is the time, or -1.</summary>
    public int TimeGroup { get; }

    /// <summary>Which of them has bins of the time, or -1.</summary>
    public int BinGroup { get; }

    /// <summary>For each measure, whether it takes in the state at the start of its time.</summary>
    public bool[] CarriesIn { get; }

    /// <summary>Null unless it matters how long the rows hold.</summary>
    public TimedTable? Timed { get; }

    /// <summary>The columns to read, the groups first.</summary>
    public string[] Inputs { get; }

    /// <summary>That of the rows as they are read, which starts with the <see cref="Inputs"/>.</summary>
    public Schema InputSchema { get; }

    private static ArgumentException Refusal(string problem) => new(TerminalText.Escape(problem));

    private static ArgumentException CountOfColumn(SchemaColumn column)
    {
        var name = column.Name;
        var meant =
            column.Type == typeof(bool)
                ? $"To count the rows in which it is true, use Count(\"{name}\", \"{name}\")"
                : $"To count the rows of each of its values, use GroupBy(\"{name}\").Count()";
        return Refusal(
            $"Count(\"{name}\") would count all rows, under the name of the column '{name}'. {meant}. "
                + "For all rows, give it a different name."
        );
    }

    private bool IsOfChanges(ColumnMeasure measure) =>
        measure.IsExtreme
        && Table.Timeline.Kind is RowKind.Changes or RowKind.Events
        && Table.IsState(measure.Column!)
        && !Table.Timeline.Unwatched.Contains(measure.Column);

    private TimedTable? TimedFor(AggregateRequest request)
    {
        if (!request.IsWeighted && !CarriesIn.Contains(true))
            return null;

        var call = request.TimedCall ?? nameof(Statistic.Max);
        var weighted = request.Measures.Where(measure => measure is { IsWeighted: true, Column: not null });
        var timed = new TimedTable(Table, call).Weighing(
            weighted.Select(measure => Table.Schema[measure.Column!].Name)
        );
        if (TimeGroup < 0 || Table.Timeline.Kind is not (RowKind.Changes or RowKind.Events))
            return timed;

        throw Refusal(
            $"{call} cannot be grouped by '{Groups[TimeGroup].Name}', as these rows hold from one time through others. "
                + $"Group by WithBins(\"{Groups[TimeGroup].Name}\"), or call Resample first."
        );
    }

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
        if (
            measure.IsNamedCount
            && Table.Schema.Columns.FirstOrDefault(own =>
                own.Name.Equals(measure.Name, StringComparison.OrdinalIgnoreCase)
            )
                is { } named
        )
        {
            throw CountOfColumn(named);
        }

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
