namespace SimRecorder;

/// <summary>One <c>OnChange</c> call. With no member, column or comparison, it watches every value.</summary>
internal sealed record ChangeRule
{
    public MemberPath? Member { get; init; }

    public string? Column { get; init; }

    public double By { get; init; }

    /// <summary>
    /// Makes the user's comparison into a test of one column, or gives null if that has another type.
    /// </summary>
    public Func<SchemaColumn, int, ChangeTest?>? CellsDiffer { get; init; }

    public Func<RecordedRow, RecordedRow, bool>? RowsDiffer { get; init; }

    public static Func<SchemaColumn, int, ChangeTest?> Typed<TValue>(Func<TValue, TValue, bool> differs) =>
        (column, index) => column.Type == CellReader<TValue>.PlainType ? UsersTest(differs, index) : null;

    public IEnumerable<ChangeTest> Resolve(Type type, Schema schema, Mapping? mapping)
    {
        if (RowsDiffer is { } rowsDiffer)
            return [UsersTest(rowsDiffer)];

        var columns = WatchedColumns(type, schema, mapping);
        if (CellsDiffer is null)
            return columns.Select(index => By == 0 ? AnyChange(index) : LeastChange(type, schema, index));
        if (columns is [var only] && CellsDiffer(schema.Columns[only], only) is { } test)
            return [test];
        throw new MappingException(
            type,
            $"OnChange(p => p.{Member}, ...) compares a member that is not stored as one value. "
                + "Compare rows instead: OnChange((last, now) => ...)."
        );
    }

    private static ChangeTest UsersTest(Func<RecordedRow, RecordedRow, bool> differs) =>
        (last, lastRow, rows, row) => differs(new RecordedRow(last, lastRow), new RecordedRow(rows, row));

    private static ChangeTest UsersTest<TValue>(Func<TValue, TValue, bool> differs, int index) =>
        (last, lastRow, rows, row) =>
        {
            var before = last.Columns[index];
            var now = rows.Columns[index];

            // A null owner makes even an int null, and the comparison could not be given that.
            if (!CellReader<TValue>.AllowsNull && (before.IsNull(lastRow) || now.IsNull(row)))
                return before.IsNull(lastRow) != now.IsNull(row);
            return differs(CellReader<TValue>.Read(before, lastRow), CellReader<TValue>.Read(now, row));
        };

    private static ChangeTest AnyChange(int index) =>
        (last, lastRow, rows, row) => !rows.Columns[index].CellEquals(row, last.Columns[index], lastRow);

    private static int[] ColumnsOf(MemberPath member, Type type, Mapping? mapping)
    {
        if (mapping is null)
        {
            throw new MappingException(
                type,
                $"OnChange(p => p.{member}) names a member, but the rows are aggregates. "
                    + "Name their column, as in OnChange(\"Count\")."
            );
        }

        var filled = mapping.Columns.Where(column => column.Members.Exists(path => path.StartsWith(member))).ToList();
        if (filled.Count == 0)
        {
            throw new MappingException(
                type,
                $"OnChange(p => p.{member}) names nothing that is recorded. Watch a member that is a column."
            );
        }

        return [.. filled.Select(column => column.Index)];
    }

    /// <summary>A comparison of whole rows may read any of them.</summary>
    public int[] WatchedColumns(Type type, Schema schema, Mapping? mapping)
    {
        if (Member is not null)
            return ColumnsOf(Member, type, mapping);
        return Column is not null ? [schema.IndexOf(Column)] : schema.IndexesOf(ColumnRole.Value);
    }

    private ChangeTest LeastChange(Type type, Schema schema, int index)
    {
        var column = schema.Columns[index];
        if (NumberLine.Of(column) is not { } line)
        {
            throw new MappingException(
                type,
                $"OnChange by an amount needs numbers or times, and column '{column.Name}' holds {column.TypeName}. "
                    + "Leave out the amount."
            );
        }

        var by = By;
        return (last, lastRow, rows, row) =>
        {
            var before = last.Columns[index];
            var now = rows.Columns[index];
            if (now.CellEquals(row, before, lastRow))
                return false;
            if (before.IsNull(lastRow) || now.IsNull(row))
                return true;

            // Written so that a step to or from NaN counts.
            return !(line.Distance(before.CellAt(lastRow), now.CellAt(row)) < by);
        };
    }
}
