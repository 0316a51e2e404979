using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>Numbers string objects by identity, without reading them. Null is 0. One string may get several codes.</summary>
internal sealed class TextCodes
{
    private const int Few = 8;
    private const int MostHashes = 1 << 15;

    // Always with room for one more. Replaced by a longer copy, which is filled before readers can see it.
    private volatile string?[] _byCode = new string?[2 * Few];
    private int _count = 1;
    private int _last;

    // The last code given to a string with each hash.
    private int[] _recent = new int[8 * Few];

    public string?[] ByCode => _byCode;

    /// <summary>Whether more codes would need more than two bytes each.</summary>
    public bool IsCrowded => _count > short.MaxValue;

    public void Encode(ReadOnlySpan<string?> texts, Span<int> codes)
    {
        var code = _last;
        for (var i = 0; i < texts.Length; i++)
        {
            // Agents mostly come in the order of the step before.
            var text = texts[i];
            var guess = _count <= Few ? AmongFew(text) : code + 1;
            codes[i] = code = text is null ? 0 : ReferenceEquals(_byCode[guess], text) ? guess : CodeOf(text);
        }

        _last = code;
    }

    // Without a branch, which values in random order would mispredict.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AmongFew(string? text)
    {
        var (known, guess) = (_byCode, 0);
        for (var code = 1; code < _count; code++) guess |= -Unsafe.BitCast<bool, byte>(ReferenceEquals(known[code], text)) & code;
        return guess;
    }

    private int CodeOf(string text)
    {
        if (_count > _recent.Length / 4 && _recent.Length < MostHashes) _recent = new int[_recent.Length * 8];
        ref var code = ref _recent[RuntimeHelpers.GetHashCode(text) & (_recent.Length - 1)];
        if (ReferenceEquals(_byCode[code], text)) return code;

        var known = _byCode;
        if (_count + 1 == known.Length) Array.Resize(ref known, 2 * known.Length);
        known[_count] = text;
        _byCode = known;
        return code = _count++;
    }
}
