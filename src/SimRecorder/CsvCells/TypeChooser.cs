namespace SimRecorder;

/// <summary>
/// Picks each column's type from the evidence of the whole file, and refuses to guess where that would change a value.
/// </summary>
internal sealed class TypeChooser(
    CsvLayout layout,
    CsvReadOptions options,
    IReadOnlyCollection<ColumnEvidence> columns,
    MissingValues missing
)
{
    // What some column can only be read as. That settles the columns that could be read either way.
    private readonly bool _seesPoints = NumbersIn(columns, options).Any(each => !each.IsWithComma);
    private readonly bool _seesCommas = NumbersIn(columns, options).Any(each => !each.IsWithPoint);
    private readonly bool _seesDayFirst = columns.Any(each => each.Dates is { IsDayFirst: true, IsMonthFirst: false });
    private readonly bool _seesMonthFirst = columns.Any(each =>
        each.Dates is { IsMonthFirst: true, IsDayFirst: false }
    );

    /// <summary>That of the numbers so far, or null if none has had a point or a comma.</summary>
    public char? DecimalMark { get; private set; }

    public TypeChoice Choose(string name, ColumnEvidence column) =>
        column switch
        {
            { First: null } => TypeChoice.Text(cause: null),
            { IsBool: true } => As<bool>(bool.TryParse),
            { Numbers.IsPossible: true } => Number(name, column.Numbers),
            { Dates.IsPossible: true } => Date(name, column.Dates),
            { IsTime: true } => As<TimeOnly>(DateSpelling.TryParseTime),
            { IsDuration: true, HasDurationWithTime: true } => As<TimeSpan>(ScalarType.TryParseDuration),
            { IsGuid: true } => As<Guid>(Guid.TryParse),
            _ => TypeChoice.Text(column.LastMisfit),
        };

    private static IEnumerable<NumberEvidence> NumbersIn(IEnumerable<ColumnEvidence> columns, CsvReadOptions options) =>
        columns
            .Select(column => column.Numbers)
            .Where(each => each.IsPossible && each.InDoubt(options.AccountingNegatives) is null);

    private TypeChoice As<T>(TextParser<T> parse, bool isInvariant = false)
        where T : struct => new(typeof(T), new CellParser.Value<T>(parse, missing) { IsInvariant = isInvariant });

    // An integer too long for any type is an id, and a double would round it.
    private TypeChoice Number(string name, NumberEvidence column)
    {
        if (column.InDoubt(options.AccountingNegatives) is { } doubtful)
            return TypeChoice.Text(doubtful);
        var mark = SettleMark(name, column);
        return (mark == '.' ? column.WithPoint : column.WithComma) switch
        {
            NumberKind.Integer => Of<long>(),
            NumberKind.LongInteger => column.IsUnsigned ? Of<ulong>() : TypeChoice.Text(column.Huge),
            NumberKind.Real => column.Rounded is null ? Of<double>() : TypeChoice.Text(column.Rounded),
            _ => TypeChoice.Text(mark == '.' ? column.NotWithPoint : column.NotWithComma),
        };

        TypeChoice Of<T>()
            where T : struct, ISpanParsable<T>
        {
            if ((column.Point ?? column.Comma) is not null)
                DecimalMark = mark;
            var plain = NumberSpelling.Parser<T>(mark);
            return As<T>(Parse, isInvariant: mark == '.');

            bool Parse(ReadOnlySpan<char> text, out T value) =>
                plain(text, out value) || (DoubtfulNumber.Of(text) is { } number && plain(number.Plain, out value));
        }
    }

    private char SettleMark(string name, NumberEvidence column)
    {
        if (options.DecimalSeparator is { } given)
            return given;
        if ((column.Comma ?? column.Point) is not { } cell || !column.IsWithComma)
            return '.';
        if (_seesPoints != _seesCommas)
            return _seesPoints ? '.' : ',';

        // With nothing to say otherwise, 1.234 is a fraction, except among the semicolons that go with decimal commas.
        if (!_seesPoints && column.Comma is null && layout.Separator != ';')
            return '.';
        var cause = _seesPoints
            ? "and the file has numbers with decimal points as well as with decimal commas"
            : "whose mark could be the decimal one or group thousands";
        throw Ambiguous(name, cell, cause, "DecimalSeparator to '.' or ','");
    }

    private TypeChoice Date(string name, DateEvidence column)
    {
        if (column is { Zoned: not null, Unzoned: not null })
            return TypeChoice.Text(FoundCell.Latest(column.Zoned, column.Unzoned));
        var dayFirst = SettleDayFirst(name, column);
        var yearMax = options.TwoDigitYearMax.GetValueOrDefault();
        return column switch
        {
            { HasOffset: true } => From((reading, offset) => new DateTimeOffset(reading, offset)),
            { Zoned: not null } => From((reading, _) => DateTime.SpecifyKind(reading, DateTimeKind.Utc)),
            { HasClock: true } => From((reading, _) => reading),
            _ => From((reading, _) => DateOnly.FromDateTime(reading)),
        };

        TypeChoice From<T>(Func<DateTime, TimeSpan, T> convert)
            where T : struct => As(DateSpelling.Parser(dayFirst, yearMax, convert));
    }

    // Throws unless every date of the column can be read in just one way.
    private bool SettleDayFirst(string name, DateEvidence column)
    {
        var known = options.DayFirst ?? DayFirstByEvidence(column);
        if (known is null && column.OpenOrder is { } open)
            throw Ambiguous(name, open, "in which either number could be the day", "DayFirst to true or false");
        if (options.TwoDigitYearMax is null && column.ShortYear is { } year)
            throw Ambiguous(name, year, "whose year has no century", "TwoDigitYearMax, such as to 2049");
        var dayFirst = known ?? true;
        var allDatesExist = dayFirst ? column.IsDayFirst : column.IsMonthFirst;
        if (!allDatesExist)
        {
            throw layout.Error(
                $"column '{name}' has dates that do not exist with DayFirst = {known}. "
                    + "Correct that option, or name the column in TextColumns."
            );
        }

        return dayFirst;
    }

    private bool? DayFirstByEvidence(DateEvidence column)
    {
        if (column.IsDayFirst != column.IsMonthFirst)
            return column.IsDayFirst;
        if (_seesDayFirst != _seesMonthFirst)
            return _seesDayFirst;
        return null;
    }

    private InvalidDataException Ambiguous(string name, FoundCell cell, string cause, string fix) =>
        layout.Error(
            $"column '{name}' has '{cell.Text}' on line {cell.Line}, {cause}. "
                + $"In CsvReadOptions, set {fix}, or name the column in TextColumns."
        );
}

/// <param name="Type">That of a column.</param>
/// <param name="Parser">Null for text.</param>
/// <param name="Cause">For text, the cell that made it so.</param>
internal readonly record struct TypeChoice(Type Type, CellParser? Parser, FoundCell? Cause = null)
{
    public static TypeChoice Text(FoundCell? cause) => new(typeof(string), null, cause);
}
