using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;

namespace SimRecorder;

/// <summary>One step of a compiled method.</summary>
/// <param name="Code">What it does.</param>
/// <param name="Member">The field or method that it names, if any.</param>
internal readonly record struct Instruction(OpCode Code, MemberInfo? Member)
{
    /// <summary>The bytes that follow the code.</summary>
    public ReadOnlyMemory<byte> Operand { get; init; }

    /// <summary>The operand as the number of a type, a member or a text in its module.</summary>
    public int Token => BinaryPrimitives.ReadInt32LittleEndian(Operand.Span);
}

[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal static class Instructions
{
    private const byte TwoByteMark = 0xFE;

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    /// <returns>None for a method without a body, and under Native AOT, which keeps no bodies.</returns>
    public static IEnumerable<Instruction> Of(MethodBase method)
    {
        var body = method.HasMetadataToken() ? method.GetMethodBody()?.GetILAsByteArray() : null;
        for (var at = 0; at < body?.Length; )
        {
            var code = Codes[body[at] == TwoByteMark ? BinaryPrimitives.ReadInt16BigEndian(body.AsSpan(at)) : body[at]];
            at += code.Size;
            var namesMember = code.OperandType is OperandType.InlineField or OperandType.InlineMethod;
            var operand = body.AsMemory(at, OperandBytes(code, body, at));
            yield return new(code, namesMember ? Resolve(method, NumberAt(body, at)) : null) { Operand = operand };
            at += operand.Length;
        }
    }

    public static MemberInfo? Resolve(MethodBase method, int token)
    {
        var methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
        return method.Module.ResolveMember(token, method.DeclaringType?.GetGenericArguments(), methodArguments);
    }

    private static int NumberAt(byte[] body, int at) => BinaryPrimitives.ReadInt32LittleEndian(body.AsSpan(at));

    private static int OperandBytes(OpCode code, byte[] body, int at) =>
        code.OperandType switch
        {
            OperandType.InlineNone => 0,
            OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
            OperandType.InlineVar => 2,
            OperandType.InlineI8 or OperandType.InlineR => 8,
            OperandType.InlineSwitch => 4 * (1 + NumberAt(body, at)),
            _ => 4,
        };
}
