namespace SimRecorder;

/// <summary>One of the first records of a file, from which its layout is judged.</summary>
/// <param name="Line">The line on which it starts.</param>
/// <param name="Fields">Its fields, trimmed.</param>
/// <param name="Missing">The words that stand for a missing value.</param>
internal sealed record SampleRecord(long Line, string[] Fields, MissingValues Missing)
{
    private static readonly string[] WordsOfProse =
    [
        "=",
        "by",
        "of",
        "the",
        "with",
        "from",
        "for",
        "and",
        "is",
        "on",
        "using",
    ];

    /// <summary>Whether a quote in it is not closed, or is followed by text.</summary>
    public bool HasBadQuote { get; init; }

    public bool StartsWithQuote { get; init; }

    public bool QuotesEverything { get; init; }

    public bool FollowsBlankLine { get; init; }

    /// <summary>Whether it starts as comments do. It may still be a row, or the header.</summary>
    public bool HasMark { get; init; }

    /// <summary>Whether it is no row, going by its start alone.</summary>
    public bool HasLooseMark { get; init; }

    /// <summary>The number of fields up to the last that is not empty.</summary>
    public int Width => Array.FindLastIndex(Fields, text => text.Length > 0) + 1;

    public CellKind[] Kinds => field ??= Array.ConvertAll(Fields, text => CellKinds.Of(text, Missing));

    public bool HasValue => Kinds.Contains(CellKind.Value);

    public bool HasOnlyValues => Fields.Zip(Kinds).All(cell => cell.First.Length == 0 || cell.Second == CellKind.Value);

    public bool HasOnlyNames => !HasValue && !Fields.Any(text => text is "" or "NA");

    public bool StartsWithName => Kinds[0] == CellKind.Name;

    /// <summary>Whether it only draws a line, as with dashes below the names.</summary>
    public bool IsRuler => Fields.All(text => text.All("#-=_*+|: ".Contains)) && Fields.Any(text => text.Length > 2);

    /// <summary>
    /// For a line that is split into words, whether it has some that only a sentence or a setting would.
    /// </summary>
    public bool IsProse => Fields.Any(word => WordsOfProse.Contains(word) || word.EndsWith(':'));

    /// <summary>For such a line, whether it is whole words of which only the first has a capital.</summary>
    public bool IsLikeTitle =>
        Fields is [[>= 'A' and <= 'Z', ..], .. var rest] && rest.All(word => word.Length > 2 && word.All(char.IsLower));

    /// <summary>Whether each field is one letter, as the names t and m are as well as the units.</summary>
    public bool HasOnlyLetters => Fields.All(text => text.Length == 1);

    /// <summary>The same line, split in another way.</summary>
    public SampleRecord With(string[] fields) => new(Line, fields, Missing) { StartsWithQuote = StartsWithQuote };
}
