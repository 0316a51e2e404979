using System.Collections.Immutable;

namespace SimRecorder.Tables;

/// <summary>The settings of one variable, or of every variable of a kind.</summary>
internal sealed record VariableSpec(
    VariableKind? Kind = null,
    int? Decimals = null,
    Analysis? Analysis = null,
    GroupTest? Test = null,
    Stat[]? Stats = null
)
{
    public Content? Label { get; init; }

    /// <summary>Whether only its yes is counted, in the row of its name.</summary>
    public bool IsYesNo { get; init; }

    /// <summary>The level that is its yes, if the user has named it.</summary>
    public object? Yes { get; init; }
}

/// <summary>What the builder of Table 1 was told.</summary>
internal sealed record TableOneSpec(SummarySource Source, string[] Variables)
{
    public string[] Groups { get; init; } = [];

    public string[] GroupTotals { get; init; } = [];

    /// <summary>The variables that are described once more, each under a name of its own.</summary>
    public (string Name, string Column)[] Repeats { get; init; } = [];

    public ImmutableDictionary<string, VariableSpec> ByName { get; init; } = [];

    public ImmutableDictionary<VariableKind, VariableSpec> ByKind { get; init; } = [];

    public Content TotalLabel { get; init; } = "Total";

    public bool HidesTotal { get; init; }

    public bool HidesMissingGroups { get; init; }

    public bool ShowsSizes { get; init; }

    public bool ShowsP { get; init; }

    public bool ShowsTestNames { get; init; }

    public bool ShowsIntervals { get; init; }

    public bool ShowsSmd { get; init; }

    public PercentBase PercentBase { get; init; }

    public PAdjustment Adjustment { get; init; }

    public Func<IReadOnlyList<double>, double>? CombinePairs { get; init; }

    public GroupComparison? Comparison { get; init; }

    public bool RunsTests => ShowsP || ShowsIntervals || ShowsTestNames;

    /// <summary>How many grouping variables are above this one, or -1 if it is none.</summary>
    public int DepthOf(string group) => Array.IndexOf(Groups, group);

    public bool IsRepeat(string name) => Array.Exists(Repeats, repeat => repeat.Name == name);

    public SchemaColumn ColumnOf(string variable) =>
        Source.Data.Schema[Array.Find(Repeats, repeat => repeat.Name == variable).Column ?? variable];

    /// <summary>A variable's settings, with those of its kind where it has none.</summary>
    public VariableSpec For(string name)
    {
        var own = ByName.GetValueOrDefault(name) ?? new();
        var kind = own.Kind ?? (ColumnOf(name).IsNumeric ? VariableKind.Normal : VariableKind.Categorical);
        var shared = ByKind.GetValueOrDefault(kind);
        return own with { Kind = kind, Analysis = own.Analysis ?? shared?.Analysis, Test = own.Test ?? shared?.Test };
    }
}
