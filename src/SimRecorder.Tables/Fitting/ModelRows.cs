namespace SimRecorder.Tables;

/// <summary>The rows that a model is fitted on: those without a null. They are read anew for each pass.</summary>
internal sealed class ModelRows
{
    /// <summary>So many rows are worked on at once, which for a dozen terms stay in the nearest cache.</summary>
    public const int BlockRows = 256;

    private readonly Recording _data;

    /// <summary>Makes the first pass, which counts the rows and finds their levels.</summary>
    public ModelRows(ModelSpec spec)
    {
        _data = spec.Source.Data;
        var names = spec.Terms.SelectMany(term => term).Distinct().Append(spec.Outcome);
        Variables =
        [
            .. names.Select(name => new ModelVariable(
                _data.Schema[name],
                spec.IsCategorical(name) ? spec.Source.LevelsOf(name) : null
            )),
        ];
        Values = Array.ConvertAll(Variables, _ => new double[BlockRows]);
        foreach (var count in Blocks())
        {
            Count += count;
            foreach (var (variable, values) in Variables.Zip(Values))
                Survey(variable, values.AsSpan(0, count));
        }

        Dropped = Read - Count;
    }

    /// <summary>The outcome is the last.</summary>
    public ModelVariable[] Variables { get; }

    /// <summary>For each variable, the numbers or codes of the current block.</summary>
    public double[][] Values { get; }

    /// <summary>The number of each row's cluster in the current block.</summary>
    public int[] Clusters { get; } = new int[BlockRows];

    public long Count { get; }

    public long Dropped { get; }

    // In the latest pass, with those that have a null.
    private long Read { get; set; }

    /// <summary>
    /// Fills <see cref="Values"/> with one block after another, and gives the number of rows in each.
    /// </summary>
    /// <param name="clusterBy">The columns by which to fill <see cref="Clusters"/> too.</param>
    public IEnumerable<int> Blocks(params string[] clusterBy)
    {
        var index = clusterBy is [] ? null : new GroupIndex(_data.Select(clusterBy).Schema, clusterBy);
        var groups = Array.Empty<int>();
        foreach (var (batch, rows) in Complete(Variables, alsoRead: clusterBy))
        {
            if (groups.Length < batch.RowCount)
                groups = new int[batch.RowCount];
            index?.GroupsOf(batch).CopyTo(groups);
            for (var start = 0; start < rows.Count; start += BlockRows)
            {
                var block = rows.Slice(start, Math.Min(BlockRows, rows.Count - start));
                for (var i = 0; i < Variables.Length; i++)
                    Variables[i].Gather(block, Values[i]);
                for (var row = 0; index is not null && row < block.Count; row++)
                    Clusters[row] = groups[block[row]];
                yield return block.Count;
            }
        }
    }

    /// <summary>Each batch, which starts with these columns, and which of its rows are fitted.</summary>
    public IEnumerable<(RowBatch Batch, ArraySegment<int> Rows)> BatchesOf(string[] columns) =>
        Complete(Array.FindAll(Variables, variable => variable.HasNulls), columns);

    private static void Survey(ModelVariable variable, ReadOnlySpan<double> values)
    {
        if (variable.Levels is null)
        {
            if (!double.IsFinite(Lanes.Dot(values, values)))
                throw ModelErrors.NotFinite(variable.Name);
            return;
        }

        for (var i = 0; i < values.Length && variable.Used.Count < variable.Levels.Count; i++)
            variable.Used.Add((int)values[i]);
    }

    private IEnumerable<(RowBatch Batch, ArraySegment<int> Rows)> Complete(ModelVariable[] variables, string[] alsoRead)
    {
        var needed = _data.Select(alsoRead.Union(variables.Select(variable => variable.Name)));
        var positions = Array.ConvertAll(variables, variable => needed.Schema.IndexOf(variable.Name));
        var (lacking, rows) = (Array.Empty<bool>(), Array.Empty<int>());
        Read = 0;
        foreach (var batch in needed.ReadBatches())
        {
            if (rows.Length < batch.RowCount)
                (lacking, rows) = (new bool[batch.RowCount], new int[batch.RowCount]);
            Array.Clear(lacking);
            foreach (var (variable, position) in variables.Zip(positions))
                variable.Load(batch, position, lacking);

            var count = 0;
            for (var row = 0; row < batch.RowCount; row++)
            {
                if (!lacking[row])
                    rows[count++] = row;
            }

            Read += batch.RowCount;
            yield return (batch, new ArraySegment<int>(rows, 0, count));
        }
    }
}
