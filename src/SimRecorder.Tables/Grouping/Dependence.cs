namespace SimRecorder.Tables;

/// <summary>Which rows of a table belong together, and so are not independent.</summary>
/// <param name="Columns">What those of a cluster have in common. None if the whole table is one.</param>
/// <param name="Clusters">How many there are.</param>
/// <param name="Remedy">How to get p-values from a method that does not allow for it.</param>
internal sealed record Dependence(string[] Columns, int Clusters, string Remedy)
{
    /// <summary>Such as <c>Several rows have the same Id</c>.</summary>
    public string Cause { get; init; } =
        $"{(Clusters == 1 ? "All" : "Several")} rows have the same {string.Join(" and ", Columns)}";

    /// <summary>Whether the clusters are the keys of one run.</summary>
    public bool IsOfKeys { get; init; }

    public string Names => string.Join(" and ", Columns);

    public string Refusal => $"{Cause}. They are not independent, so there are no p-values or intervals. {Remedy}.";

    public static Dependence OfAll(string cause, string remedy) => new([], Clusters: 1, remedy) { Cause = cause };
}
