namespace SimRecorder;

/// <summary>
/// Finds a name that nothing has. The caller's claim on a path keeps rivals from the names made of it.
/// </summary>
internal static class FreeName
{
    /// <summary>Such as <c>people.earlier.csv.gz</c>, and then <c>people.earlier-2.csv.gz</c>.</summary>
    public static string Beside(string path, string word)
    {
        var plain = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
        var stem = Path.ChangeExtension(plain, null);
        return Of($"{stem}.{word}", path[stem.Length..]);
    }

    public static string Of(string stem, string extension = "") =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(number => stem + (number == 1 ? "" : $"-{number}") + extension)
            .First(name => !Path.Exists(name));
}
