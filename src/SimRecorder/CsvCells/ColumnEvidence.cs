using System.Runtime.CompilerServices;

namespace SimRecorder;

/// <summary>What the cells of one column of a file have in common. Each cell can only rule types out.</summary>
internal sealed class ColumnEvidence
{
    // For each type, the first cell that is not of it.
    private FoundCell? _notBool;
    private FoundCell? _notGuid;
    private FoundCell? _notTime;
    private FoundCell? _notDuration;

    /// <summary>The first cell that is not missing.</summary>
    public FoundCell? First { get; private set; }

    /// <summary>Whether some cell is not missing, if the column is read as text.</summary>
    public bool HasText { get; private set; }

    /// <summary>Not known for a column of text.</summary>
    public bool HasNulls { get; private set; }

    public bool IsBool => _notBool is null;

    public bool IsGuid => _notGuid is null;

    public bool IsTime => _notTime is null;

    public bool IsDuration => _notDuration is null;

    public bool HasDurationWithTime { get; private set; }

    public NumberEvidence Numbers { get; } = new();

    public DateEvidence Dates { get; } = new();

    /// <summary>The cell that ruled out the last of the types that have been ruled out.</summary>
    public FoundCell? LastMisfit =>
        FoundCell.Latest(
            _notBool,
            _notGuid,
            _notTime,
            _notDuration,
            Numbers.NotWithPoint,
            Numbers.NotWithComma,
            Dates.NotDayFirst,
            Dates.NotMonthFirst
        );

    private bool IsText => !(IsBool || IsGuid || IsTime || IsDuration || Numbers.IsPossible || Dates.IsPossible);

    /// <param name="cells">Those of one column of a block.</param>
    /// <param name="places">Where each was.</param>
    /// <param name="missing">What stands for a missing value among values, and in text.</param>
    /// <param name="chars">Room to use.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ColumnEvidence Of(
        CellList cells,
        List<RowPlace> places,
        (MissingValues AmongValues, MissingValues InText) missing,
        CharBuffer chars
    )
    {
        var evidence = new ColumnEvidence();
        var mayBeQuick = !missing.AmongValues.HasNumbers;
        ReadOnlySpan<byte> before = [byte.MaxValue];
        var row = -1;
        foreach (var cell in cells)
        {
            row++;
            if (mayBeQuick && evidence.Numbers.TryAddQuickly(cell.Utf8))
                continue;

            // Dates are slow to read, and come again and again.
            if (evidence.Numbers.Accounting is null && cell.Utf8.SequenceEqual(before))
                continue;
            before = cell.Utf8;
            var text = chars.Decode(cell.Utf8).Trim();
            evidence.HasText = evidence.HasText || !(text.IsEmpty || missing.InText.Contains(text));
            if (text.IsEmpty || missing.AmongValues.Contains(text))
                evidence.HasNulls = true;
            else
                evidence.Add(text, places[row]);
            if (evidence.IsText)
                break;
        }

        return evidence;
    }

    /// <summary>Takes in what later cells have shown.</summary>
    public void Add(ColumnEvidence later)
    {
        First ??= later.First;
        HasText |= later.HasText;
        HasNulls |= later.HasNulls;
        HasDurationWithTime |= later.HasDurationWithTime;
        _notBool ??= later._notBool;
        _notGuid ??= later._notGuid;
        _notTime ??= later._notTime;
        _notDuration ??= later._notDuration;
        Numbers.Add(later.Numbers);
        Dates.Add(later.Dates);
    }

    private void Add(ReadOnlySpan<char> text, RowPlace place)
    {
        First ??= FoundCell.Of(text, place.Line);
        if (IsBool && !bool.TryParse(text, out _))
            _notBool = Found(text, place.Line);
        if (IsGuid && !Guid.TryParseExact(text, "D", out _))
            _notGuid = Found(text, place.Line);
        if (IsTime && !DateSpelling.TryParseTime(text, out _))
            _notTime = Found(text, place.Line);
        if (IsDuration && !ScalarType.TryParseDuration(text, out _))
            _notDuration = Found(text, place.Line);
        HasDurationWithTime |= IsDuration && text.Contains('T');
        if (Numbers.IsPossible)
            Numbers.Add(text, place);
        if (Dates.IsPossible)
            Dates.Add(text, place.Line);
    }

    private FoundCell Found(ReadOnlySpan<char> text, long line) =>
        line == First!.Line ? First : FoundCell.Of(text, line);
}
