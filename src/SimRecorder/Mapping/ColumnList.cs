namespace SimRecorder;

/// <summary>Collects the columns and problems that the mapper finds, then validates and freezes them.</summary>
internal sealed class ColumnList(MappingSpec spec)
{
    private readonly List<ColumnDraft> _columns = [];
    private readonly Dictionary<string, ColumnDraft> _byName = [];
    private readonly List<string> _problems = [];

    /// <summary>Those found so far, whatever the problems.</summary>
    public List<ColumnDraft> Drafts => _columns;

    public void Add(ValueNode node, Place place)
    {
        if (!place.IsKey && (spec.KeysOnly || spec.DroppedColumns.Contains(place.Name)))
            return;
        var column = new ColumnDraft(place, node.Value.Type, node.MayBeAbsent);
        if (place.Name == spec.Time?.Name)
            Report(MappingProblems.NamedLikeTime(place));
        if (_byName.TryGetValue(place.Name, out var other))
        {
            if (AreOneColumn(column, other))
                Attach(other, node, place);
            else
                Report(MappingProblems.Duplicate(other.Place, place));
            return;
        }

        if (_columns.Count == Mapping.MaxColumns)
            throw new MappingException(spec.Type, MappingProblems.TooManyColumns(place));
        _byName.Add(place.Name, column);
        _columns.Add(column);
        Attach(column, node, place);
    }

    public void Report(string problem)
    {
        _problems.Add(problem);
        if (_problems.Count > Mapping.MaxColumns)
            throw new MappingException(spec.Type, _problems);
    }

    public void ReportUnsupported(string problem, bool mayIgnore)
    {
        if (!mayIgnore || !spec.IgnoreUnsupported)
            Report(problem);
    }

    public Mapping Freeze(ValueNode root)
    {
        root.RemoveUnusedBranches();
        if (_columns.Count == 0 && _problems.Count == 0)
            Report(MappingProblems.NoColumns);
        if (_problems.Count > 0)
            throw new MappingException(spec.Type, _problems);

        var ordered = _columns.OrderBy(column => column.Place.KeyOrder ?? int.MaxValue).ToList();
        var schema = NumberColumns(ordered);
        var conditions = Array.ConvertAll(spec.Filters, filter => MemberChain.Inline(filter, root.Value));

        return new Mapping(schema, root, ordered, conditions, RowBuffer.BatchCapacity(schema));
    }

    // Gives each column its index, after the time, and returns the schema that they make.
    private Schema NumberColumns(List<ColumnDraft> ordered)
    {
        var schema = new List<SchemaColumn>();
        if (spec.Time is { } time)
            schema.Add(time.Column);
        foreach (var column in ordered)
        {
            column.Index = schema.Count;
            var role = column.Place.IsKey ? ColumnRole.Key : ColumnRole.Value;
            schema.Add(new SchemaColumn(column.Place.Name, column.Type, role, column.Place.Label, column.IsNullable));
        }

        return new Schema(schema);
    }

    private static void Attach(ColumnDraft column, ValueNode node, Place place)
    {
        node.Columns.Add(column);
        if ((place.Path ?? place.ListPath) is { } member)
            column.Members.Add(member);
    }

    // Wolf.Energy and Sheep.Energy never meet in one row.
    private static bool AreOneColumn(ColumnDraft left, ColumnDraft right) =>
        left.Type == right.Type
        && left.Place.IsKey == right.Place.IsKey
        && left.Place.Subtype is { IsInterface: false } one
        && right.Place.Subtype is { IsInterface: false } other
        && !one.IsAssignableFrom(other)
        && !other.IsAssignableFrom(one);
}
