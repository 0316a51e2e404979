using System.Text;

namespace SimRecorder;

/// <summary>Room for the characters of one cell at a time.</summary>
internal sealed class CharBuffer
{
    private char[] _chars = new char[256];

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<char> Decode(ReadOnlySpan<byte> utf8)
    {
        if (_chars.Length < utf8.Length)
            _chars = new char[2 * utf8.Length];
        return _chars.AsSpan(0, Encoding.UTF8.GetChars(utf8, _chars));
    }
}
