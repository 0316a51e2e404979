namespace SimRecorder;

/// <summary>A cell that showed something about its column, to be named in a message.</summary>
internal sealed record FoundCell(long Line, string Text)
{
    private const int LongestText = 200;

    public static FoundCell Of(ReadOnlySpan<char> text, long line) =>
        new(line, text.Length > LongestText ? $"{text[..LongestText]}…" : text.ToString());

    public static FoundCell? Latest(params FoundCell?[] cells) => cells.MaxBy(cell => cell?.Line ?? 0);
}
