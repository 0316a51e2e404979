namespace SimRecorder;

/// <summary>Reads objects' keys, and runs no other getter. It is used only under the recorder's gate.</summary>
/// <param name="spec">The recorder's mapping.</param>
/// <param name="schema">The recorder's table.</param>
/// <param name="interpret">Whether to do without generated code.</param>
internal sealed class KeyReader<T>(MappingSpec spec, Schema schema, bool interpret)
{
    public const int Capacity = 256;

    private readonly int[] _keyColumns = schema.IndexesOf(ColumnRole.Key);

    /// <summary>Rows of the recorder's table, of which only the keys are filled in.</summary>
    public RowBuffer Rows => field ??= new RowBuffer(schema, Capacity);

    public int Count { get; private set; }

    public bool HasKeys => _keyColumns.Length > 0;

    private Projector<T> Projector =>
        field ??= ProjectorCache<T>.Get(
            spec with
            {
                KeysOnly = true,
                Time = null,
                Computed = Array.FindAll(spec.Computed, column => column.KeyOrder is not null),
                Filters = [],
            },
            interpret
        );

    private ProjectionTarget Target =>
        field ??= new(
            new RowBuffer(Projector.Mapping.Schema, Array.ConvertAll(_keyColumns, key => Rows.Columns[key]), Capacity)
        );

    public void Clear() => Count = 0;

    public void Add(T item)
    {
        if (HasKeys)
        {
            Target.Row = Count;
            if (Projector.Project(item, null, 0, 0, Target, Projector.Captured) >= 0)
                throw NullObjects.Single();
        }

        Count++;
    }

    /// <summary>For an object that may not be recorded, whose getters must not fail the call.</summary>
    public bool TryAdd(T item)
    {
        try
        {
            Add(item);
            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }
}
