namespace SimRecorder.Tables;

/// <summary>
/// Makes further columns of Table 1 for one variable. The headings must be the same for every variable.
/// </summary>
/// <param name="variable">The variable's name.</param>
/// <param name="groups">Its values in each innermost group, but for those with a missing key.</param>
public delegate IEnumerable<(Content Heading, Content Value)> GroupComparison(
    string variable,
    IReadOnlyList<GroupValues> groups
);
