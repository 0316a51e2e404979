namespace SimRecorder;

/// <summary>
/// Gives one string for a text that comes again, in whichever column. Its size does not grow with the columns.
/// </summary>
internal sealed class SharedTexts
{
    private const int MostTexts = 1 << 16;
    private const int LongestText = 256;

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _known =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();

    public string Of(ReadOnlySpan<char> text)
    {
        if (text.Length > LongestText)
            return text.ToString();
        if (_known.TryGetValue(text, out var known))
            return known;
        if (_known.Set.Count == MostTexts)
            _known.Set.Clear();
        var fresh = text.ToString();
        _known.Set.Add(fresh);
        return fresh;
    }
}
