using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace SimRecorder;

/// <summary>
/// A run's error in one text: each exception down to the innermost, and where in the model that arose.
/// </summary>
internal static class ErrorText
{
    private const int MostCauses = 10;

    public static string Of(Exception error)
    {
        List<Exception> chain = [error];
        while (chain.Count < MostCauses && chain[^1].InnerException is { } cause)
            chain.Add(cause);
        var text = new StringBuilder($"{error.GetType().Name}: {error.Message}");
        foreach (var (outer, inner) in chain.Zip(chain.Skip(1)))
        {
            // Some exceptions repeat what caused them.
            if (!outer.Message.Contains(inner.Message, StringComparison.Ordinal))
                text.Append(" Caused by ").Append(inner.GetType().Name).Append(": ").Append(inner.Message);
        }

        var place = chain.Select(PlaceOf).LastOrDefault(found => found is not null);
        return place is null ? $"{text}" : $"{text} (at {place})";
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "A frame without its method is passed over.")]
    private static string? PlaceOf(Exception error)
    {
        foreach (var frame in new StackTrace(error, fNeedFileInfo: true).GetFrames())
        {
            if (frame.GetMethod() is not { DeclaringType: { } owner } method || Origins.Of(owner) != Origin.Own)
                continue;
            var name = new MemberNames { Context = "the model" }.Add(method);
            return frame.GetFileName() is { } file
                ? FormattableString.Invariant($"{name}, {file.Split('/', '\\')[^1]}:{frame.GetFileLineNumber()}")
                : name;
        }

        return null;
    }
}
