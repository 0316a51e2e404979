using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;

namespace SimRecorder;

/// <summary>Recognises what some steps and calls of compiled code are for.</summary>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal static class CodeHabits
{
    // What typeof, records and expression trees call.
    private static readonly string[] PlainReflection =
    [
        "GetTypeFromHandle",
        "GetMethodFromHandle",
        "GetFieldFromHandle",
        "get_Name",
        "get_FullName",
        "op_Equality",
        "op_Inequality",
    ];

    public static bool Stores(Instruction step) => step.Code == OpCodes.Stfld || step.Code == OpCodes.Stsfld;

    /// <summary>Whether the step adds one to a whole number in a field, or takes one away.</summary>
    public static bool Counts(Instruction[] steps, int at)
    {
        if (
            steps[at].Member is not FieldInfo field
            || (field.FieldType != typeof(int) && field.FieldType != typeof(long))
        )
        {
            return false;
        }

        if (!Stores(steps[at]))
        {
            return steps[at + 1].Member is { Name: "Increment" or "Decrement" } call
                && call.DeclaringType == typeof(Interlocked);
        }

        var before = steps.Take(at).TakeLast(12).Where(step => !OnlyMoves(step.Code)).ToList();
        return before is [.., var load, var one, var sum]
            && field.Equals(load.Member)
            && one.Code == OpCodes.Ldc_I4_1
            && sum.Code.Name is "add" or "sub" or "add.ovf" or "sub.ovf";
    }

    /// <summary>Whether a call into .NET may lead to code that nothing names.</summary>
    public static bool HidesCode(MethodBase method)
    {
        var owner = method.DeclaringType!;
        if (owner == typeof(Activator))
            return !method.IsGenericMethod;
        var reflects =
            owner == typeof(Type)
            || owner == typeof(AppDomain)
            || owner.Namespace
                is "System.Reflection"
                    or "System.Reflection.Emit"
                    or "System.Runtime.Loader"
                    or "Microsoft.CSharp.RuntimeBinder"
            || (owner == typeof(Delegate) && method.Name == nameof(Delegate.CreateDelegate));
        return reflects
            && !PlainReflection.Contains(method.Name)
            && method.Name != "get_BaseDirectory"
            && method.Name != "get_CurrentDomain";
    }

    public static bool HasStaticVirtuals(Type contract) =>
        Array.Exists(contract.GetMethods(BindingFlags.Public | BindingFlags.Static), method => method.IsVirtual);

    /// <summary>Whether an attribute is for the compiler, the debugger or an analyzer.</summary>
    public static bool IsForTools(Type attribute) =>
        attribute.Namespace
            is "System.Runtime.CompilerServices"
                or "System.Diagnostics"
                or "System.Diagnostics.CodeAnalysis";

    private static bool OnlyMoves(OpCode code) =>
        code.Name!.Split('.')[0] is "nop" or "dup" or "ldloc" or "stloc" or "ldarg" or "conv" or "volatile";
}
