using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;

namespace SimRecorder;

/// <summary>Recognises what some steps and calls of compiled code are for.</summary>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal static class CodeHabits
{
    // What typeof and expression trees call.
    private static readonly string[] PlainReflection =
    [
        "GetTypeFromHandle",
        "GetMethodFromHandle",
        "GetFieldFromHandle",
        "get_CurrentDomain",
    ];

    public static bool Stores(Instruction step) => step.Code == OpCodes.Stfld || step.Code == OpCodes.Stsfld;

    /// <summary>
    /// Whether the step takes a field only to count it up or down, so that its value has no effect, as in
    /// <c>calls++;</c>
    /// </summary>
    public static bool OnlyCounts(Instruction[] steps, int at)
    {
        var next = steps.Skip(at + 1).Where(step => KindOf(step) is not ("nop" or "conv" or "ldarg" or "volatile"));
        bool IsUpdate(Instruction one, Instruction sum, Instruction store) =>
            one.Code == OpCodes.Ldc_I4_1
            && KindOf(sum) is "add" or "sub"
            && Stores(store)
            && store.Member == steps[at].Member;
        return next.Take(5).ToArray() switch
        {
            [{ Member: { Name: "Increment" or "Decrement" } call }, var after, ..] => call.DeclaringType
                == typeof(Interlocked)
                && after.Code == OpCodes.Pop,
            [var one, var sum, var store, ..] when IsUpdate(one, sum, store) => true,

            // The compiler keeps the old value of a captured variable in a local, whether it is used or not.
            [var keep, var load, var one, var sum, var store]
                when KindOf(keep) == "stloc" && IsUpdate(one, sum, store) => LocalOf(keep) == LocalOf(load)
                && next.Skip(5)
                    .Where(step => LocalOf(step) == LocalOf(keep))
                    .Take(1)
                    .All(step => KindOf(step) == "stloc"),
            _ => false,
        };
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
        var onlyDescribes =
            method is MethodInfo { ReturnType: var result } && (result == typeof(bool) || result == typeof(string));
        return reflects && !onlyDescribes && !PlainReflection.Contains(method.Name);
    }

    public static bool HasStaticVirtuals(Type contract) =>
        Array.Exists(contract.GetMethods(BindingFlags.Public | BindingFlags.Static), method => method.IsVirtual);

    /// <summary>Whether an attribute is for the compiler, the debugger or an analyzer.</summary>
    public static bool IsForTools(Type attribute) =>
        attribute.Namespace
            is "System.Runtime.CompilerServices"
                or "System.Diagnostics"
                or "System.Diagnostics.CodeAnalysis";

    private static string KindOf(Instruction step) => step.Code.Name!.Split('.')[0];

    /// <returns>The number of the local that the step loads or stores, or -1.</returns>
    private static int LocalOf(Instruction step) =>
        (KindOf(step), step.Operand.Length) switch
        {
            (not ("ldloc" or "ldloca" or "stloc"), _) => -1,
            (_, 0) => step.Code.Name![^1] - '0',
            (_, 1) => step.Operand.Span[0],
            _ => BinaryPrimitives.ReadUInt16LittleEndian(step.Operand.Span),
        };
}
