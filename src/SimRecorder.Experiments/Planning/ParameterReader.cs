namespace SimRecorder;

/// <summary>Turns parameter sets into cells, through an ordinary recorder. Any thread may call it.</summary>
internal sealed class ParameterReader<T> : IDisposable
{
    private readonly LastRow _sink = new();
    private readonly Recorder<T> _recorder;

    public ParameterReader(RecorderBuilder<T> mapping)
    {
        _recorder = mapping.WriteTo(_sink).Build();
        Columns = [.. _recorder.Schema.Columns.Select(AsStored)];
    }

    /// <summary>As files hold them, with an enum as text that has levels.</summary>
    public IReadOnlyList<SchemaColumn> Columns { get; }

    public IEnumerable<Type> Enums => _recorder.Schema.Columns.Select(column => column.Type).Where(type => type.IsEnum);

    public ParameterValues Read(T set)
    {
        CheckSubtypeIsMapped(set);
        lock (_sink)
        {
            _sink.Values = null;
            try
            {
                _recorder.Record(set);
            }
            catch (ArgumentNullException error) when (set is null)
            {
                throw new InvalidOperationException("One of the parameter sets is null. Leave it out.", error);
            }

            if (_sink.Values is null)
            {
                throw new InvalidOperationException(
                    "The mapping passed to Over left out a parameter set. "
                        + "Use it only to choose columns, and filter the sets before passing them."
                );
            }

            return _sink.Values;
        }
    }

    /// <summary>
    /// The replicates of a set share one object, so a change would reach runs whose rows claim the old values.
    /// </summary>
    public void CheckUnchanged(T set, ParameterValues planned)
    {
        var now = Read(set).Texts;
        var changed = now.AsSpan().CommonPrefixLength(planned.Texts);
        if (changed < now.Length)
        {
            throw new InvalidOperationException(
                $"The parameter {Columns[changed].Name} has changed to {now[changed]} since the experiment began. "
                    + "Have the model change a copy."
            );
        }
    }

    public void Dispose() => _recorder.Dispose();

    private static SchemaColumn AsStored(SchemaColumn column)
    {
        var type = column.Type.IsEnum ? typeof(string) : column.Type;
        return new SchemaColumn(column.Name, type, ColumnRole.Value, column.Label, column.IsNullable, column.Levels);
    }

    // A subtype's own members would be no part of its identity, so after a change to them the old runs would be reused.
    private void CheckSubtypeIsMapped(T set)
    {
        if (typeof(T).IsValueType || set is null || set.GetType() == typeof(T))
            return;
        var mapsSubtypes = Columns.Any(column => column.Name == "Type");
        if (mapsSubtypes)
            return;

        var subtype = TypeNames.Of(set.GetType());
        throw new InvalidOperationException(
            $"A parameter set is a {subtype}, "
                + $"and only the members of {TypeNames.Of(typeof(T))} would identify its runs. "
                + $"Add them with Over(parameters, m => m.WithSubtype<{subtype}>())."
        );
    }

    private sealed class LastRow : ISink
    {
        public ParameterValues? Values { get; set; }

        public SinkDelivery Delivery => SinkDelivery.Immediate;

        public void Open(Schema schema) { }

        public void Write(RowBatch batch) => Values = ParameterValues.Of(batch, 0);

        public void Flush() { }

        public void Dispose() { }
    }
}
