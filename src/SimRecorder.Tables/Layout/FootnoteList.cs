namespace SimRecorder.Tables;

/// <summary>Gathers a table's notes in reading order, and gives each its label.</summary>
internal sealed class FootnoteList(TableParts table)
{
    private readonly List<(Content Note, string Label)> _notes = [];
    private readonly Dictionary<Content, (string Label, string? Given)> _byNote = [];
    private readonly Dictionary<string, Content> _byLabel = [];
    private readonly FootnoteMarks _marks = new(table);

    /// <param name="note">The note.</param>
    /// <param name="given">Its label; null for the next of the scheme, and empty for none.</param>
    public string LabelOf(Content note, string? given)
    {
        if (_byNote.TryGetValue(note, out var known))
        {
            if (known.Given == given)
                return known.Label;
            throw Clash(
                $"The note '{note}' has two labels, {Describe(known.Given)} and {Describe(given)}. Give it one."
            );
        }

        var label = given ?? _marks.Next();
        if (label.Length > 0 && !_byLabel.TryAdd(label, note))
        {
            throw Clash(
                $"The label '{label}' marks two notes, '{_byLabel[label]}' and '{note}'. Give one another label."
            );
        }

        _byNote.Add(note, (label, given));
        _notes.Add((note, label));
        return label;
    }

    /// <summary>Source notes, then numbered notes, other notes, and the free ones.</summary>
    public List<IReadOnlyList<TextRun>> Lines()
    {
        var options = table.Options;
        var resolver = new ContentResolver(options with { Rounding = RoundingMode.None }, LabelOf);
        List<IReadOnlyList<TextRun>> Resolve(Content content) => resolver.Resolve(content, CellStyle.Default);
        var lines = table.SourceNotes.SelectMany(Resolve).ToList();
        var free = table.Footnotes.Distinct().SelectMany(Resolve).ToList();

        var footnotes = AnnotationLines(resolver);
        footnotes.AddRange(free);
        if (options.FootnotesOnOwnLines || footnotes.Count == 0)
            lines.AddRange(footnotes);
        else
            lines.Add(OnOneLine(footnotes));
        return lines;
    }

    private static IReadOnlyList<TextRun> OnOneLine(List<IReadOnlyList<TextRun>> lines)
    {
        var gap = TextRun.Unstyled("  ");
        return [.. lines.SelectMany(line => line.Prepend(gap)).Skip(1)];
    }

    private static string Describe(string? label) =>
        label switch
        {
            null => "an automatic one",
            "" => "none",
            _ => $"'{label}'",
        };

    private static InvalidOperationException Clash(string message) => new(TerminalText.Escape(message));

    private List<IReadOnlyList<TextRun>> AnnotationLines(ContentResolver resolver)
    {
        var numbered = new List<IReadOnlyList<TextRun>>();
        var others = new List<IReadOnlyList<TextRun>>();

        // A note may have notes of its own, which join the list during the loop.
        for (var i = 0; i < _notes.Count; i++)
        {
            var (note, label) = _notes[i];
            var marked = label.Length == 0 ? note : Content.Concat(Content.Superscript(label), " ", note);
            var isNumbered = label.Length > 0 && label.All(char.IsAsciiDigit);
            var isDefault = _marks.AreDefaultLetters && _byNote[note].Given is null;
            var group = isNumbered || isDefault ? numbered : others;
            group.AddRange(resolver.Resolve(marked, CellStyle.Default));
        }

        return [.. numbered, .. others];
    }
}
