namespace SimRecorder;

/// <summary>
/// Writes a row for <paramref name="first"/>, then for each of <c>rest[next..end]</c>, into a target that has room for
/// them. The first object is passed apart so that recording one object needs no array.
/// </summary>
/// <returns>-1, or the index in <paramref name="rest"/> just past a null object, at which it stopped.</returns>
internal delegate int ProjectRows<T>(
    T first,
    T[]? rest,
    int next,
    int end,
    ProjectionTarget target,
    object?[] captured
);

/// <summary>Writes the cells that come from one child of a node.</summary>
internal delegate void ProjectPart<TOwner>(TOwner owner, object?[] arrays, int row, object?[] captured);

/// <summary>The column arrays that a projector fills.</summary>
internal class ProjectionTarget
{
    /// <summary>Each column's values, then each column's null flags.</summary>
    public readonly object?[] Arrays;

    /// <summary>
    /// The next free row. It moves only past whole rows, so it is right even after a getter has thrown.
    /// </summary>
    public int Row;

    public ProjectionTarget(RowBuffer rows)
    {
        Rows = rows;
        Limit = rows.Capacity;
        var columns = rows.Columns;
        Arrays = new object?[columns.Length * 2];
        for (var i = 0; i < columns.Length; i++)
        {
            Arrays[i] = columns[i].Values;
            Arrays[columns.Length + i] = columns[i].Nulls;
        }
    }

    public RowBuffer Rows { get; }

    /// <summary>How many rows it takes for now.</summary>
    public int Limit { get; set; }

    public int FreeRows => Limit - Row;
}

/// <summary>Cached code for a mapping, together with one recorder's captured variables.</summary>
internal sealed record Projector<T>(Mapping Mapping, ProjectRows<T> Project, object?[] Captured);
