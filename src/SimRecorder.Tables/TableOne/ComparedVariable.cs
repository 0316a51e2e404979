namespace SimRecorder.Tables;

/// <summary>A variable of Table 1 whose innermost groups are being compared.</summary>
/// <param name="variable">The variable.</param>
/// <param name="arms">The groups, in the table's order.</param>
/// <param name="numbers">Takes the results, unrounded. Null if only the table is wanted.</param>
internal sealed class ComparedVariable(DescribedVariable variable, List<Arm> arms, NumberRecords? numbers)
{
    public string Name => variable.Name;

    public DescribedVariable Described => variable;

    public List<GroupValues> Groups => field ??= arms.ConvertAll(ValuesIn);

    public List<Arm> ArmsWithValues => field ??= arms.FindAll(arm => ValuesIn(arm).Present > 0);

    public ComparedGroups GroupsWithValues => field ??= new(ArmsWithValues.ConvertAll(ValuesIn));

    /// <summary>Notes a result if there is one. NaN, for one that could not be computed, is noted as missing.</summary>
    public void Note(string statistic, double? result)
    {
        if (result is { } value)
            numbers?.Add([Name, null, null], statistic, double.IsNaN(value) ? Content.Missing : value);
    }

    /// <summary>Notes what a user's comparison gave, as it is.</summary>
    public void NoteUsers(Content heading, Content value) =>
        numbers?.Add([Name, null, null], $"{heading}", Content.Of(value));

    private GroupValues ValuesIn(Arm arm) => variable.Values.Groups[arm.Group];
}

/// <summary>A group that is compared: its number in the data, and how a note names it.</summary>
internal sealed record Arm(int Group, Content Name);
