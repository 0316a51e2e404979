using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>Reads a table's rows as objects.</summary>
internal sealed class ObjectReader<T>
{
    private readonly ReadObject<T> _read;
    private readonly SchemaColumn[] _members;

    public ObjectReader(MappingSpec spec, bool interpret = false)
    {
        // Not an UnconditionalSuppressMessage: publishing trimmed must still show this warning.
#pragma warning disable IL2026
        (var tree, _members) = ObjectTree.Build<T>(spec);
#pragma warning restore IL2026
        _read = tree.Compile(preferInterpretation: interpret || !RuntimeFeature.IsDynamicCodeSupported);
    }

    /// <summary>For the type as it is, with no calls.</summary>
    public static ObjectReader<T> Plain => field ??= new(new MappingSpec(typeof(T)));

    /// <summary>Checks the columns now, and reads the rows as they are asked for.</summary>
    /// <exception cref="MappingException">
    /// Lists every column that is missing, or of a type that cannot serve.
    /// </exception>
    public IEnumerable<T> Read(TableView table)
    {
        var found = Array.ConvertAll(_members, member => Find(table.Schema, member.Name));
        List<string> problems =
        [
            .. _members.Zip(found).Select(pair => ProblemOf(pair.First, pair.Second)).OfType<string>(),
        ];
        if (found.Contains(null))
        {
            problems.Add(
                "the table has "
                    + $"{NameHints.List([.. table.Schema.Columns.Select(column => column.Name)])}. Match a "
                    + "member with Rename, or leave it out with Ignore, as in Rows<T>(m => m.Ignore(...))."
            );
        }

        if (problems.Count > 0)
            throw new MappingException(typeof(T), problems, verb: "read");

        var needed = table.Select(
            found.Select(column => column!.Name).Distinct().DefaultIfEmpty(table.Schema.Columns[0].Name)
        );
        return Read(needed, Array.ConvertAll(found, column => needed.Schema.IndexOf(column!.Name)));
    }

    private static SchemaColumn? Find(Schema schema, string name) =>
        schema.Columns.Any(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ? schema[name]
            : null;

    private static string? ProblemOf(SchemaColumn member, SchemaColumn? column)
    {
        if (column is null)
            return $"column '{member.Name}' is missing.";
        return MemberCells.CanRead(column, member)
            ? null
            : $"column '{column.Name}' holds {column.Holds}, and its member is "
                + $"{TypeNames.Of(member.Type)}. Change the member's type, or use WithConverter.";
    }

    private IEnumerable<T> Read(TableView table, int[] columns)
    {
        var members = Array.ConvertAll(_members, member => new MemberCells(member));
        var arrays = new object?[2 * members.Length];
        var number = 0L;
        foreach (var batch in table.ReadBatches())
        {
            // The rows before a cell that cannot be read are given first.
            var (count, culprit) = (batch.RowCount, -1);
            for (var i = 0; i < members.Length; i++)
            {
                var filled = members[i].Fill(batch.Buffer.Columns[columns[i]], batch.Start, count);
                (count, culprit) = filled < count ? (filled, i) : (count, culprit);
                (arrays[2 * i], arrays[(2 * i) + 1]) = (members[i].Cells.Values, members[i].Cells.Nulls);
            }

            for (var row = 0; row < count; row++)
                yield return _read(arrays, row, number++);
            if (culprit >= 0)
                throw Misfit(_members[culprit], batch.GetText(count, columns[culprit]), number);
        }
    }

    private static InvalidCastException Misfit(SchemaColumn member, string? cell, long number) =>
        CellReads.BadRow(
            number,
            $"has '{cell}' in column '{member.Name}', which {TypeNames.Of(member.Type)} cannot hold. "
                + "Change the member's type."
        );
}
