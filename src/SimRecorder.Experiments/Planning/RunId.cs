using System.Globalization;

namespace SimRecorder;

/// <summary>The value of the <c>Run</c> column, which takes several times the memory as text.</summary>
/// <param name="Digest">That of its parameter set.</param>
/// <param name="Replicate">Counted from 0.</param>
internal readonly record struct RunId(ulong Digest, int Replicate)
{
    /// <returns>Null unless the text is just what <see cref="ToString"/> gives.</returns>
    public static RunId? Parse(string? text)
    {
        if (text?.Split('-') is not [var digestText, var replicateText])
            return null;
        if (!ulong.TryParse(digestText, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var digest))
            return null;
        if (!int.TryParse(replicateText, NumberStyles.None, CultureInfo.InvariantCulture, out var replicate))
            return null;
        var id = new RunId(digest, replicate);
        return id.ToString() == text ? id : null;
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Digest:x16}-{Replicate}");
}
