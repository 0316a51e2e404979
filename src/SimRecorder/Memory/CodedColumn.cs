using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>
/// Text as small codes into a list of strings. A model gives the same string objects step after step, and millions
/// of references to them would cost eight bytes each and slow every garbage collection.
/// </summary>
internal sealed class CodedColumn(int capacity) : StoredColumn
{
    private const int CodesAtOnce = 1024;

    private readonly NarrowedColumn<int> _codes = new(capacity, isNullable: false);

    // The last code given to a string with each hash. A string that is not found here just gets another code.
    private int[] _recent = new int[BitOperations.RoundUpToPowerOf2((uint)Math.Min(capacity, 1 << 14))];

    // Code 0 is null, and there is always room for one more. Replaced by a longer copy, which is filled before readers can see it.
    private volatile string?[] _texts = new string?[4];
    private int _count = 1;

    public override void Append(ColumnBuffer source, int sourceStart, int start, int count)
    {
        Span<int> codes = stackalloc int[CodesAtOnce];
        for (var done = 0; done < count; done += CodesAtOnce)
        {
            var texts = source.As<string?>().Slice(sourceStart + done, Math.Min(CodesAtOnce, count - done));
            Encode(texts, codes);
            _codes.Append(codes[..texts.Length], start + done);
        }

        if (start + count == capacity) _recent = [];
    }

    public override void Read(int start, int count, ColumnBuffer target)
    {
        var texts = _texts;
        Span<int> codes = stackalloc int[CodesAtOnce];
        for (var done = 0; done < count; done += CodesAtOnce)
        {
            var cells = target.As<string?>().Slice(done, Math.Min(CodesAtOnce, count - done));
            _codes.Read(start + done, codes[..cells.Length]);
            for (var i = 0; i < cells.Length; i++) cells[i] = texts[codes[i]];
        }
    }

    private void Encode(ReadOnlySpan<string?> texts, Span<int> codes)
    {
        var code = 0;
        for (var i = 0; i < texts.Length; i++)
        {
            // Agents mostly come in the order of the step before. A column of few values is not worth the guess.
            var text = texts[i];
            var isInOrder = _count > 64 && text is not null && ReferenceEquals(_texts[code + 1], text);
            codes[i] = code = isInOrder ? code + 1 : CodeOf(text);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CodeOf(string? text)
    {
        if (text is null) return 0;
        ref var code = ref _recent[RuntimeHelpers.GetHashCode(text) & (_recent.Length - 1)];
        return ReferenceEquals(_texts[code], text) ? code : code = Add(text);
    }

    private int Add(string text)
    {
        var texts = _texts;
        if (_count + 1 == texts.Length) Array.Resize(ref texts, Math.Min(2 * texts.Length, capacity + 2));
        texts[_count] = text;
        _texts = texts;
        return _count++;
    }
}
