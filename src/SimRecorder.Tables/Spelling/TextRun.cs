namespace SimRecorder.Tables;

/// <summary>Where text stands against its line.</summary>
public enum TextScript
{
    /// <summary>On it.</summary>
    Normal,

    /// <summary>Raised and small.</summary>
    Superscript,

    /// <summary>Lowered and small.</summary>
    Subscript,
}

/// <summary>Final text in one style. It has no line break, and no character that XML forbids.</summary>
/// <param name="Text">The text.</param>
/// <param name="Bold">Whether it is bold.</param>
/// <param name="Italic">Whether it is italic.</param>
/// <param name="Underline">Whether it is underlined.</param>
/// <param name="Color">Its colour.</param>
/// <param name="Script">Whether it is raised or lowered.</param>
public sealed record TextRun(string Text, bool Bold, bool Italic, bool Underline, TableColor Color, TextScript Script)
{
    // A character has the same place in all three.
    private const string Normal = "0123456789+-=(),abcdefghijklmnoprstuvwxyz*†‡ ";
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾˒ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ*†‡ ";
    private const string Lowered = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎";

    /// <summary>Follows a title or a key that is shown again.</summary>
    internal static TextRun Continued { get; } = Unstyled("(continued)") with { Italic = true };

    /// <summary>Set if the text spells a number.</summary>
    internal SpelledNumber? Number { get; init; }

    internal bool IsNegative => Number is not null && Text is ['-', ..];

    /// <summary>
    /// A line without styles. Scripts use Unicode's own characters where it has them, and otherwise <c>^(x)</c> or
    /// <c>_(x)</c>.
    /// </summary>
    public static string Plain(IEnumerable<TextRun> line) => string.Concat(line.Select(run => run.WithoutStyle()));

    internal static TextRun Unstyled(string text) =>
        new(text, Bold: false, Italic: false, Underline: false, TableColor.None, TextScript.Normal);

    private string WithoutStyle() =>
        Script switch
        {
            TextScript.Normal => Text,
            TextScript.Superscript => SpelledIn(Raised) ?? $"^({Text})",
            _ => SpelledIn(Lowered) ?? $"_({Text})",
        };

    // Null if the alphabet lacks one of the characters.
    private string? SpelledIn(string alphabet)
    {
        int[] places = [.. Text.Select(letter => Normal.IndexOf(letter, StringComparison.Ordinal))];
        var hasAll = Array.TrueForAll(places, place => place >= 0 && place < alphabet.Length);
        return hasAll ? string.Concat(places.Select(place => alphabet[place])) : null;
    }
}
