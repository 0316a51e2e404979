using System.Globalization;

namespace SimRecorder.Tables;

/// <summary>Hands out the marks of the notes that have none of their own.</summary>
internal sealed class FootnoteMarks
{
    private const int Alphabet = 26;

    private readonly IReadOnlyList<string>? _scheme;
    private readonly HashSet<string> _taken = [];
    private int _used;

    public FootnoteMarks(TableParts table)
    {
        _scheme = table.Options.FootnoteLabels;
        AreDefaultLetters = _scheme is null && MarksNumber(table);
    }

    /// <summary>Whether they are letters because a digit after a number would read as a power.</summary>
    public bool AreDefaultLetters { get; }

    public string Next()
    {
        if (_scheme is not null)
            return _used < _scheme.Count ? _scheme[_used++] : throw TooMany();
        if (!AreDefaultLetters)
            return (++_used).ToString(CultureInfo.InvariantCulture);

        var letters = Letters(_used++);
        return _taken.Contains(letters) ? Next() : letters;
    }

    // After z comes aa.
    private static string Letters(int index) =>
        (index < Alphabet ? "" : Letters((index / Alphabet) - 1)) + (char)('a' + (index % Alphabet));

    // On the way, it finds the marks that the user has given.
    private bool MarksNumber(TableParts table)
    {
        var cells = table.Rows.SelectMany(row => row).Select(cell => cell.Content);
        var all = cells.Concat([table.Title, table.Subtitle, .. table.SourceNotes, .. table.Footnotes]);
        var waiting = new Queue<Content>(all.OfType<Content>().Where(content => content.HasNotes).Distinct());
        var resolver = new ContentResolver(table.Options, (note, given) =>
        {
            _taken.Add(given ?? "");
            if (note.HasNotes)
                waiting.Enqueue(note);
            return "";
        });
        while (waiting.TryDequeue(out var content))
            resolver.Resolve(content, CellStyle.Default);
        return resolver.HasMarkedNumber;
    }

    private InvalidOperationException TooMany() =>
        new(
            $"The table has more notes than its {_scheme!.Count} FootnoteLabels. "
                + "Give it more, or leave them null for as many as it needs."
        );
}
