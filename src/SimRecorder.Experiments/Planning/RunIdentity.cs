using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace SimRecorder;

/// <summary>Derives ids. Part of the folder's format: a change here would orphan every stored run.</summary>
internal static class RunIdentity
{
    private const int PieceCharacters = 1 << 14;

    public static ulong Digest(IEnumerable<string?> texts)
    {
        // Piece by piece, as a plan's digest is of a million ids.
        var piece = new StringBuilder();
        IncrementalHash? earlier = null;
        foreach (var text in texts)
        {
            AppendAfterItsLength(piece, text);
            if (piece.Length < PieceCharacters)
                continue;
            earlier ??= IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            earlier.AppendData(Encoding.UTF8.GetBytes(piece.ToString()));
            piece.Clear();
        }

        using (earlier)
        {
            var last = Encoding.UTF8.GetBytes(piece.ToString());
            earlier?.AppendData(last);
            return BinaryPrimitives.ReadUInt64BigEndian(earlier?.GetHashAndReset() ?? SHA256.HashData(last));
        }
    }

    public static ulong Digest(IEnumerable<double> numbers) =>
        Digest(numbers.Select(number => $"{BitConverter.DoubleToUInt64Bits(number)}"));

    public static string Spell(ulong digest) => digest.ToString("x16", CultureInfo.InvariantCulture);

    // With each text after its length, no two lists give the same bytes.
    private static void AppendAfterItsLength(StringBuilder piece, string? text)
    {
        if (text is null)
            piece.Append('-');
        else
            piece.Append(CultureInfo.InvariantCulture, $"{Encoding.UTF8.GetByteCount(text)}:{text}");
    }
}
