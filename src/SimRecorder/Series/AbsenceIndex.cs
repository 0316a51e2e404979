using System.Runtime.InteropServices;

namespace SimRecorder;

/// <summary>Finds the absences of a row's key.</summary>
internal sealed class AbsenceIndex
{
    private readonly GroupIndex _keys;
    private readonly List<List<Absence>> _byKey = [];

    /// <param name="schema">That of the rows.</param>
    /// <param name="keys">The columns that the absences name.</param>
    /// <param name="absences">Those of one run.</param>
    public AbsenceIndex(Schema schema, string[] keys, IEnumerable<Absence> absences)
    {
        if (Array.Find(keys, key => !schema.Has(key)) is { } lost)
            throw SeriesErrors.LostKey(lost);
        _keys = new GroupIndex(schema, keys);
        var columns = keys.Select(key => schema[key].AsOptional(key, ColumnRole.Key));
        var cells = keys.Length == 0 ? null : new RowBuffer(new Schema(columns), 1);
        foreach (var absence in absences.OrderBy(absence => absence.From))
        {
            var number = cells is null ? 0 : NumberOf(absence.Key, cells);
            if (number == _byKey.Count)
                _byKey.Add([]);
            _byKey[number].Add(absence);
        }
    }

    /// <summary>From when a row is not absent, at a time or after it.</summary>
    /// <param name="rows">Have its key.</param>
    /// <param name="row">Which of them.</param>
    /// <param name="since">Its own time.</param>
    /// <param name="place">That time.</param>
    public long PresentFrom(RowBuffer rows, int row, long since, long place)
    {
        var absences = Of(rows, row);
        var latest = FirstFrom(absences, place + 1) - 1;
        var isAbsent = latest >= 0 && absences[latest].From >= since && !Spares(absences[latest], since);
        return isAbsent ? Math.Max(place, EndOf(absences[latest])) : place;
    }

    /// <summary>Adds what the absences of a row's key leave of a hold.</summary>
    public void AddBroken(Hold whole, RowBuffer rows, int row, List<Hold> holds)
    {
        var absences = Of(rows, row);
        var from = whole.From;
        for (var i = FirstFrom(absences, from); i < absences.Length && absences[i].From < whole.Until; i++)
        {
            if (Spares(absences[i], whole.From))
                continue;

            holds.Add(whole with { From = from, Until = Math.Max(from, absences[i].From) });
            from = Math.Max(from, EndOf(absences[i]));
            if (from >= whole.Until)
                return;
        }

        holds.Add(whole with { From = from });
    }

    private static bool Spares(Absence absence, long rowTime) =>
        absence.Until == absence.From && absence.From == rowTime;

    private static long EndOf(Absence absence) => absence.Until == absence.From ? TimeAxis.Never : absence.Until;

    private static int FirstFrom(ReadOnlySpan<Absence> absences, long place) =>
        ~absences.BinarySearch(new JustBefore(place));

    /// <summary>In order of time.</summary>
    private ReadOnlySpan<Absence> Of(RowBuffer rows, int row)
    {
        var number = _keys.GroupsOf(rows, row, 1)[0];
        return number < _byKey.Count ? CollectionsMarshal.AsSpan(_byKey[number]) : default;
    }

    private int NumberOf(string?[] key, RowBuffer cells)
    {
        foreach (var (text, column) in key.Zip(cells.Columns))
        {
            if (!CellConversion.TryParse(text, column, 0))
                throw SeriesErrors.ChangedKey(column.Column.Name);
        }

        return _keys.GroupsOfKeys(cells, 0, 1)[0];
    }

    // Equal to none, so that a search finds where the absences from a place on begin.
    private readonly struct JustBefore(long place) : IComparable<Absence>
    {
        public int CompareTo(Absence? other) => place <= other!.From ? -1 : 1;
    }
}
