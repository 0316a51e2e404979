using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace SimRecorder;

/// <summary>Gives each run its seed. Part of the folder's format, as ids are.</summary>
/// <param name="Master">The experiment's own seed.</param>
/// <param name="IsCommon">Whether all sets have the same seed for each replicate.</param>
internal sealed record Seeding(long Master, bool IsCommon)
{
    public static Seeding Usual { get; } = new(Master: 0, IsCommon: false);

    /// <summary>
    /// For each set of a design, what takes the place of its digest. Sets with the same share their seeds.
    /// </summary>
    public ulong[]? Streams { get; init; }

    /// <summary>The seeds that a folder has planned already, which come before any other.</summary>
    public IReadOnlyDictionary<RunId, long>? Stored { get; init; }

    public long Of(RunId run, int set)
    {
        if (Stored is not null && Stored.TryGetValue(run, out var stored))
            return stored;
        var stream = IsCommon ? "" : RunIdentity.Spell(Streams?[set] ?? run.Digest);
        var text = string.Create(CultureInfo.InvariantCulture, $"{Master}/{stream}/{run.Replicate}");
        return BinaryPrimitives.ReadInt64BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }
}
