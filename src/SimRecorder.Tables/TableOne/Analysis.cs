namespace SimRecorder.Tables;

/// <summary>Makes the rows of one variable in Table 1. Labels come from the first column.</summary>
/// <param name="group">The variable's values in one column of the table.</param>
/// <param name="all">Its values in all rows.</param>
public delegate IEnumerable<(Content Label, Content Value)> Analysis(GroupValues group, GroupValues all);
