namespace SimRecorder;

/// <summary>Where a row is being written, and what the user's lambdas have captured.</summary>
internal readonly struct StepTarget(ProjectionTarget target, object?[] captured)
{
    public ProjectionTarget Target => target;

    public object?[] Captured => captured;
}

/// <summary>Reads something of an owner into the next row.</summary>
/// <typeparam name="TOwner">The recorded struct, or <c>object</c> for any class.</typeparam>
internal abstract class Step<TOwner>
{
    public abstract void Run(ref TOwner owner, in StepTarget place);
}

/// <summary>
/// What a node's members are read by. They are planned at the first owner, whose type says where its fields lie.
/// </summary>
internal sealed class Members<TOwner>(Func<Type, Step<TOwner>[]> plan)
{
    private Step<TOwner>[]? _steps;

    public void Run(ref TOwner owner, in StepTarget place)
    {
        _steps ??= plan(typeof(TOwner).IsValueType ? typeof(TOwner) : owner!.GetType());
        foreach (var step in _steps)
            step.Run(ref owner, place);
    }
}

/// <summary>Goes on to an object that its owner holds, unless that is null.</summary>
internal sealed class Hop<TOwner>(Getter<TOwner, object?> get, Members<object> members) : Step<TOwner>
{
    public override void Run(ref TOwner owner, in StepTarget place)
    {
        if (get.From(ref owner) is { } inner)
            members.Run(ref inner, place);
    }
}

/// <summary>Reads the members that an owner has only as a subtype.</summary>
internal sealed class AsSubtype(Type subtype, Members<object> members) : Step<object>
{
    public override void Run(ref object owner, in StepTarget place)
    {
        if (subtype.IsInstanceOfType(owner))
            members.Run(ref owner, place);
    }
}

/// <summary>A part of the mapping that holds an expression, which the framework interprets.</summary>
internal sealed class Interpreted<TOwner>(ProjectPart<TOwner> project) : Step<TOwner>
{
    public override void Run(ref TOwner owner, in StepTarget place) =>
        project(owner, place.Target.Arrays, place.Target.Row, place.Captured);
}
