using System.Linq.Expressions;
using System.Reflection;

namespace SimRecorder;

/// <summary>What the fluent calls asked for, before any of it is checked against the type.</summary>
internal sealed record MappingSpec(Type Type)
{
    public TimeRule? Time { get; init; }

    public MemberRule[] Rules { get; init; } = [];

    public ComputedColumn[] Computed { get; init; } = [];

    public Type[] Subtypes { get; init; } = [];

    public LambdaExpression[] Filters { get; init; } = [];

    public bool IgnoreUnsupported { get; init; }

    public bool KeysOnly { get; init; }

    public bool ComputedOnly { get; init; }
}

internal sealed record TimeRule(string Name, Type Type);

internal sealed record ComputedColumn(string Name, string? Label, LambdaExpression Value);

/// <summary>Named after the builder's calls, which messages quote.</summary>
internal enum RuleKind
{
    WithKey,
    Ignore,
    Only,
    Include,
    WithArrayColumns,
    WithJsonColumn,
    Rename,
    WithLabel,
}

internal sealed record MemberRule(RuleKind Kind, MemberPath Path)
{
    /// <summary>The new name or label.</summary>
    public string? Text { get; init; }

    public ListColumns? List { get; init; }

    /// <summary>Turns the member's value into JSON text.</summary>
    public MethodInfo? ToJson { get; init; }

    /// <summary>Whether the rule asks for its member to be recorded.</summary>
    public bool Selects => Kind is not (RuleKind.Ignore or RuleKind.Rename or RuleKind.WithLabel);
}
