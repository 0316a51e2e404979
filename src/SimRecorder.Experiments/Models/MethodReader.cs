using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;

namespace SimRecorder;

/// <summary>Hashes the steps of a method, with names in the place of the numbers that differ between builds.</summary>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class MethodReader(CodeWalk code, ModelParts parts, MemberNames names)
{
    public void Read(MethodBase method, string name)
    {
        names.Context = name;
        var input = parts[$"the code of {name}"];
        foreach (var parameter in method.GetParameters())
            input.Add(code.ReachType(parameter.ParameterType));
        if ((CodeWalk.CanReadCode ? method.GetMethodBody() : null) is not { } body)
        {
            if (!method.IsAbstract && !method.DeclaringType!.IsSubclassOf(typeof(Delegate)))
                parts.AddDoubt("native code");
            return;
        }

        foreach (var local in body.LocalVariables)
            input.Add(code.ReachType(local.LocalType));
        foreach (var clause in body.ExceptionHandlingClauses)
        {
            var caught = clause.Flags == ExceptionHandlingClauseOptions.Clause ? code.ReachType(clause.CatchType!) : "";
            input.Add($"{clause.Flags} {clause.TryOffset} {clause.TryLength} {clause.HandlerOffset} {caught}");
        }

        Instruction[] steps = [.. Instructions.Of(method)];
        for (var at = 0; at < steps.Length; at++)
        {
            input.Add(steps[at].Code.Value);
            if (OperandOf(steps, at, method) is { } spelled)
                input.Add(spelled);
            else
                input.Add(steps[at].Operand.Span);
        }
    }

    /// <returns>Null if its bytes say the same in every build.</returns>
    private string? OperandOf(Instruction[] steps, int at, MethodBase method)
    {
        var step = steps[at];
        switch (step.Code.OperandType)
        {
            case OperandType.InlineString:
                return method.Module.ResolveString(step.Token);
            case OperandType.InlineSig:
                return "";
            case OperandType.InlineMethod:
                return code.Reach(step.Member!);
            case OperandType.InlineField:
                if (step.Code != OpCodes.Ldfld && step.Code != OpCodes.Ldsfld)
                    code.Written.Add((FieldInfo)step.Member!);
                return CodeHabits.Stores(step) || CodeHabits.OnlyCounts(steps, at)
                    ? code.Reach(step.Member!)
                    : code.ReachValue(step.Member!);
            case OperandType.InlineType or OperandType.InlineTok:
                var member = Instructions.Resolve(method, step.Token)!;
                if (step.Code == OpCodes.Ldtoken && member is Type listed)
                    code.ListMembers(listed);

                // A struct needs no constructor, so to be named is all that shows that there is one.
                return member is Type type && (type.IsValueType || step.Code == OpCodes.Ldtoken)
                    ? code.Show(type)
                    : code.ReachValue(member);
            default:
                return null;
        }
    }
}
