using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace SimRecorder;

/// <summary>A date as people write it, perhaps with a time, before it is known which number is the day.</summary>
/// <param name="Year">The year as written, which may have two digits.</param>
/// <param name="First">The day, if the order is fixed; otherwise the first number.</param>
/// <param name="Second">The month, or the second number.</param>
/// <param name="IsOrderOpen">Whether the spelling is used both day first and month first.</param>
internal readonly partial record struct DateSpelling(int Year, int First, int Second, bool IsOrderOpen)
{
    private const string Clock =
        @"(?<h>[0-9]{1,2}):(?<min>[0-9]{2})(:(?<s>[0-9]{2})([.,](?<f>[0-9]{1,9}))?)?(\s?(?<half>[AaPp])[Mm])?";

    private const int MostOffsetHours = 14;
    private const int DigitsOfTicks = 7;

    public bool HasShortYear { get; init; }

    public TimeOnly? Time { get; init; }

    public TimeSpan? Offset { get; init; }

    [GeneratedRegex(
        @"^((?<y>[0-9]{4})(?<sep>[-/.])(?<m>[0-9]{1,2})\k<sep>(?<d>[0-9]{1,2})" // 2024-02-29
            + @"|(?<d>[0-9]{1,2})(?<open>[-/])(?<m>[0-9]{1,2})\k<open>(?<y>[0-9]{4})" // 29/02/2024
            + @"|(?<d>[0-9]{1,2})(?<open>/)(?<m>[0-9]{1,2})/(?<y>[0-9]{2})" // 2/29/24
            + @"|(?<d>[0-9]{1,2})\.\ ?(?<m>[0-9]{1,2})\.\ ?(?<y>[0-9]{4})" // 29.2.2024
            + @"|(?<d>[0-9]{2})\.(?<m>[0-9]{2})\.(?<y>[0-9]{2})" // 29.02.24
            + @"|(?<d>[0-9]{1,2})[-\ ](?<name>[A-Za-z]{3,9})\.?[-\ ](?<y>[0-9]{4}|[0-9]{2})" // 29-Feb-24
            + @"|(?<name>[A-Za-z]{3,9})\.?\ (?<d>[0-9]{1,2}),?\ (?<y>[0-9]{4}))" // Feb 29, 2024
            + @"((T|,?\ )"
            + Clock
            + @"\ ?(?<zone>Z|UTC|(?<sign>[-+])(?<oh>[0-9]{2})(:?(?<om>[0-5][0-9]))?)?)?\z",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex DatePattern { get; }

    [GeneratedRegex("^" + Clock + @"\z", RegexOptions.ExplicitCapture)]
    private static partial Regex TimePattern { get; }

    public static DateSpelling? Of(ReadOnlySpan<char> text)
    {
        if (text.Length is < 6 or > 64)
            return null;
        var match = DatePattern.Match(text.ToString());
        if (!match.Success)
            return null;
        var hasClock = match.Groups["h"].Success;
        var time = hasClock ? TimeIn(match) : null;
        if (hasClock && time is null)
            return null;
        var month = match.Groups["name"].Success ? MonthNamed(match.Groups["name"].Value) : Number(match, "m");
        var offset = OffsetIn(match);
        if (month == 0 || offset.Duration().TotalHours > MostOffsetHours)
            return null;
        return new DateSpelling(Number(match, "y"), Number(match, "d"), month, match.Groups["open"].Success)
        {
            HasShortYear = match.Groups["y"].Length == 2,
            Time = time,
            Offset = match.Groups["zone"].Success ? offset : null,
        };
    }

    public static bool TryParseTime(ReadOnlySpan<char> text, out TimeOnly time)
    {
        time = default;
        if (text.Length > 32)
            return false;
        var match = TimePattern.Match(text.ToString());
        var parsed = match.Success ? TimeIn(match) : null;
        time = parsed.GetValueOrDefault();
        return parsed is not null;
    }

    /// <summary>Parses dates, and makes each a value from its clock reading and its offset.</summary>
    public static TextParser<T> Parser<T>(bool dayFirst, int twoDigitYearMax, Func<DateTime, TimeSpan, T> convert)
        where T : struct =>
        (text, out value) =>
        {
            value = default;
            if (Of(text) is not { } date || date.Read(dayFirst, twoDigitYearMax) is not { } reading)
                return false;
            value = convert(reading, date.Offset.GetValueOrDefault());
            return true;
        };

    /// <summary>The clock reading, or null if there is no such day.</summary>
    public DateTime? Read(bool dayFirst, int twoDigitYearMax)
    {
        var (day, month) = dayFirst || !IsOrderOpen ? (First, Second) : (Second, First);
        var year = HasShortYear ? twoDigitYearMax - ((twoDigitYearMax - Year) % 100) : Year;
        if (year < 1 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
            return null;
        var reading = new DateOnly(year, month, day).ToDateTime(Time.GetValueOrDefault());
        var utcTicks = reading.Ticks - Offset.GetValueOrDefault().Ticks;
        return utcTicks >= 0 && utcTicks <= DateTime.MaxValue.Ticks ? reading : null;
    }

    private static TimeOnly? TimeIn(Match match)
    {
        var hour = Number(match, "h");
        var minute = Number(match, "min");
        var second = Number(match, "s");
        if (match.Groups["half"].Success)
        {
            if (hour is < 1 or > 12)
                return null;
            var isAfternoon = match.Groups["half"].Value is "P" or "p";
            hour = (hour % 12) + (isAfternoon ? 12 : 0);
        }

        if (hour > 23 || minute > 59 || second > 59)
            return null;
        var fraction = match.Groups["f"].Value.PadRight(DigitsOfTicks, '0').AsSpan(0, DigitsOfTicks);
        var ticks = int.Parse(fraction, CultureInfo.InvariantCulture);
        return new TimeOnly(hour, minute, second).Add(TimeSpan.FromTicks(ticks));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TimeSpan OffsetIn(Match match)
    {
        var size = new TimeSpan(Number(match, "oh"), Number(match, "om"), 0);
        return match.Groups["sign"].Value == "-" ? -size : size;
    }

    // From 1, or 0 if no month starts with the name.
    private static int MonthNamed(string name)
    {
        var months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;
        return Array.FindIndex(months, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase)) + 1;
    }

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
}
