using ParquetSharp;
using ParquetSharp.Schema;
using Meta = Parquet.Meta;

namespace SimRecorder;

/// <summary>Describes ParquetSharp's columns as the footer does, so that both readers' are decoded alike.</summary>
internal static class NativeSchema
{
    public static Meta.SchemaElement Describe(Node node)
    {
        var element = new Meta.SchemaElement { Name = node.Name, RepetitionType = RepetitionOf(node) };
        if (node is not PrimitiveNode leaf)
            return element;

        element.Type = TypeOf(leaf.PhysicalType);
        element.TypeLength = leaf.TypeLength;
        try
        {
            using var meaning = leaf.LogicalType;
            element.LogicalType = Describe(meaning);
            if (meaning is IntervalLogicalType)
                element.ConvertedType = Meta.ConvertedType.INTERVAL;
        }
        catch (ArgumentOutOfRangeException)
        {
            // The library has no class for it. The other reader describes such a type so.
            element.LogicalType = new();
        }

        return element;
    }

    public static int CountLeaves(Node node)
    {
        if (node is not GroupNode group)
            return 1;
        var leaves = 0;
        foreach (var field in group.Fields)
        {
            using (field)
                leaves += CountLeaves(field);
        }

        return leaves;
    }

    // Both libraries number the physical types as the format does.
    public static Meta.Type TypeOf(PhysicalType type) => (Meta.Type)type;

    private static Meta.FieldRepetitionType RepetitionOf(Node node) =>
        node.Repetition switch
        {
            Repetition.Required => Meta.FieldRepetitionType.REQUIRED,
            Repetition.Optional => Meta.FieldRepetitionType.OPTIONAL,
            _ => Meta.FieldRepetitionType.REPEATED,
        };

    // The library has turned the older converted types into these.
    private static Meta.LogicalType? Describe(LogicalType meaning) =>
        meaning switch
        {
            StringLogicalType or EnumLogicalType or JsonLogicalType => new() { STRING = new() },
            DecimalLogicalType number => new() { DECIMAL = new() { Scale = number.Scale } },
            IntLogicalType whole => new()
            {
                INTEGER = new() { BitWidth = (sbyte)whole.BitWidth, IsSigned = whole.IsSigned },
            },
            DateLogicalType => new() { DATE = new() },
            TimeLogicalType time => new() { TIME = new() { Unit = Describe(time.TimeUnit) } },
            TimestampLogicalType time => new() { TIMESTAMP = Describe(time) },
            UuidLogicalType => new() { UUID = new() },
            Float16LogicalType => new() { FLOAT16 = new() },
            _ => null,
        };

    private static Meta.TimestampType Describe(TimestampLogicalType time) =>
        new() { IsAdjustedToUTC = time.IsAdjustedToUtc, Unit = Describe(time.TimeUnit) };

    private static Meta.TimeUnit Describe(TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Millis => new() { MILLIS = new() },
            TimeUnit.Micros => new() { MICROS = new() },
            TimeUnit.Nanos => new() { NANOS = new() },
            _ => throw new InvalidDataException("A column of times has no unit."),
        };
}
