using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>A field of a scalar type, and the cell that it fills.</summary>
/// <param name="Offset">Where it lies in its owner.</param>
/// <param name="Type">Its declared type.</param>
/// <param name="Cell">Its column.</param>
internal readonly record struct FieldCell(int Offset, Type Type, CellPlace Cell);

/// <summary>
/// Copies fields into their cells by their size alone, so that no code is needed for their types, and no call for each.
/// </summary>
internal sealed class FieldCopies<TOwner> : Step<TOwner>
{
    private readonly Copy[] _eights;
    private readonly Copy[] _fours;
    private readonly Copy[] _texts;

    // Other sizes, and whatever has a null flag.
    private readonly Flagged[] _others;

    public FieldCopies(List<FieldCell> fields)
    {
        static int SizeOf(FieldCell field) => field.Type == typeof(string) ? 0 : ScalarType.Of(field.Type)!.Size;
        static bool IsCommon(FieldCell field) => field.Cell.Nulls < 0 && SizeOf(field) is 0 or 4 or 8;
        Copy[] OfSize(int size) =>
            [
                .. fields
                    .FindAll(field => IsCommon(field) && SizeOf(field) == size)
                    .ConvertAll(field => new Copy(field.Offset, field.Cell.Values)),
            ];

        // A nullable starts with its flag, and ends with its value.
        static Flagged WithFlag(FieldCell field) =>
            new(
                field.Offset,
                field.Offset + RuntimeHelpers.SizeOf(field.Type.TypeHandle) - SizeOf(field),
                SizeOf(field),
                field.Cell
            );

        (_eights, _fours, _texts) = (OfSize(8), OfSize(4), OfSize(0));
        _others = [.. fields.FindAll(field => !IsCommon(field)).ConvertAll(WithFlag)];
    }

    public override void Run(ref TOwner owner, in StepTarget place)
    {
        ref var data = ref FieldOffsets.DataOf(ref owner);
        var target = place.Target;
        var (arrays, row) = (target.Arrays, target.Row);
        foreach (var (offset, column) in _eights)
            CellStores.StoreValue(arrays, column, row, Read<long>(ref data, offset));
        foreach (var (offset, column) in _fours)
            CellStores.StoreValue(arrays, column, row, Read<int>(ref data, offset));
        foreach (var (offset, column) in _texts)
            CellStores.StoreText(arrays, column, row, Unsafe.As<byte, string?>(ref Unsafe.Add(ref data, offset)));
        if (_others.Length > 0)
            CopyOthers(ref data, target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<T>(ref byte data, int offset)
        where T : struct => Unsafe.ReadUnaligned<T>(ref Unsafe.Add(ref data, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyFlagged<T>(ref byte data, in Flagged field, ProjectionTarget target)
        where T : struct
    {
        var isNull = field.Start < field.Value && Read<byte>(ref data, field.Start) == 0;
        field.Cell.Set(target, isNull ? default : Read<T>(ref data, field.Value), isNull);
    }

    private void CopyOthers(ref byte data, ProjectionTarget target)
    {
        foreach (ref readonly var field in _others.AsSpan())
        {
            switch (field.Size)
            {
                case 1:
                    CopyFlagged<byte>(ref data, field, target);
                    break;
                case 2:
                    CopyFlagged<short>(ref data, field, target);
                    break;
                case 4:
                    CopyFlagged<int>(ref data, field, target);
                    break;
                case 8:
                    CopyFlagged<long>(ref data, field, target);
                    break;
                default:
                    CopyFlagged<Guid>(ref data, field, target);
                    break;
            }
        }
    }

    private readonly record struct Copy(int Offset, int Column);

    private readonly record struct Flagged(int Start, int Value, int Size, CellPlace Cell);
}
