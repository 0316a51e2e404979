namespace SimRecorder;

/// <summary>Places the distinct values of a column at 0, 1, 2 and so on, in their order.</summary>
internal sealed class Categories
{
    private readonly int[] _groups;
    private readonly int[] _places;

    public Categories(RowBuffer rows, SchemaColumn column)
    {
        var index = new GroupIndex(rows.Schema, [column.Name]);
        _groups = [.. index.GroupsOf(rows, 0, rows.Capacity)];
        var labels = new GroupLabels(index);
        var inOrder = index.Levels[0].InOrder();
        _places = GroupLabels.Ranks(inOrder);
        Names = [.. inOrder.Select(labels.ValueOf)];
    }

    /// <summary>In the order of their places.</summary>
    public List<string> Names { get; }

    public IEnumerable<(double Place, string Name)> Ticks => Names.Select((name, place) => ((double)place, name));

    public int PlaceOf(int row) => _places[_groups[row]];
}
