using System.Globalization;

namespace SimRecorder.Tables;

// The formatters. Those of a column run in the order of the calls. Each passes on what it does not apply to.
public sealed partial class StyledTableBuilder
{
    /// <summary>Shows numbers with so many decimals.</summary>
    /// <param name="columns">Columns of numbers.</param>
    /// <param name="decimals">The digits after the point.</param>
    /// <param name="trailingZeros">Whether to keep the zeros at the end of those.</param>
    /// <param name="thousands">Whether to group thousands, as the table's culture does.</param>
    public StyledTableBuilder FormatNumber(
        ColumnNames columns,
        int decimals = 2,
        bool trailingZeros = true,
        bool thousands = false
    ) =>
        FormatNumbers(columns, decimals, (number, options) =>
            NumberText.Fixed(number, decimals, options, trailingZeros, thousands)
        );

    /// <summary>Shows numbers as the nearest whole number.</summary>
    public StyledTableBuilder FormatInteger(ColumnNames columns, bool thousands = false) =>
        FormatNumber(columns, decimals: 0, thousands: thousands);

    /// <summary>Shows numbers as percentages. What is nearly all or none is shown as in <c>&gt;99.9%</c>.</summary>
    /// <param name="columns">Columns of numbers.</param>
    /// <param name="decimals">The digits after the point.</param>
    /// <param name="scale">What to multiply by: 100 for shares, and 1 for values that are percentages already.</param>
    /// <param name="suffix">What follows the number.</param>
    public StyledTableBuilder FormatPercent(
        ColumnNames columns,
        int decimals = 1,
        double scale = 100,
        string suffix = "%"
    )
    {
        ArgumentNullException.ThrowIfNull(suffix);
        if (!double.IsFinite(scale))
            throw new ArgumentOutOfRangeException(nameof(scale), scale, "Pass a finite scale, such as 100.");
        return FormatNumbers(columns, decimals, (number, options) =>
            ShareText.Percent(number, decimals, options, scale, suffix)
        );
    }

    /// <summary>Shows numbers as in <c>1.23e4</c>.</summary>
    public StyledTableBuilder FormatScientific(ColumnNames columns, int decimals = 2) =>
        FormatNumbers(columns, decimals, (number, options) => NumberText.Scientific(number, decimals, options));

    /// <summary>
    /// Shows dates, times or durations in a .NET format such as <c>"d MMM yyyy"</c>, in the table's culture.
    /// </summary>
    /// <exception cref="ArgumentException">A column holds something else, or the format does not suit it.</exception>
    public StyledTableBuilder FormatDate(ColumnNames columns, string format) =>
        Change(columns, spec => AppendDateFormat(spec, format));

    /// <summary>Shows missing values as something else, in these columns or else in all.</summary>
    public StyledTableBuilder FormatMissing(Content replacement, params IReadOnlyList<string> columns) =>
        Change(OrAll(columns), spec => Append(spec, (content, _) => content.IsMissing ? replacement : content));

    /// <summary>Shows values as a function of your own does.</summary>
    /// <typeparam name="T">
    /// The columns' type, or <c>double</c> for any numbers; if it cannot be null, missing values are passed on. Use
    /// <see cref="Content"/> to be given what the formatters before this one made.
    /// </typeparam>
    public StyledTableBuilder Format<T>(ColumnNames columns, Func<T, Content> format)
    {
        ArgumentNullException.ThrowIfNull(format);
        return Change(columns, spec =>
            Append(TypedValue<T>.Checked(spec), Formatted) with
            {
                FormatsOwnType = spec.FormatsOwnType || !TypedValue<T>.TakesAnyNumber,
            }
        );

        Content Formatted(Content content, TableOptions _)
        {
            if (typeof(T) == typeof(Content) && content is T whole)
                return Content.Of(format(whole));
            var isOneValue = content.IsMissing || content.Value is not null;
            if (isOneValue && TypedValue<T>.TryRead(content.Value, out var typed))
                return Content.Of(format(typed));
            return content;
        }
    }

    private static ColumnSpec Append(ColumnSpec spec, Func<Content, TableOptions, Content> formatter) =>
        spec with
        {
            Formatters = [.. spec.Formatters, formatter],
        };

    private static ColumnSpec AppendDateFormat(ColumnSpec spec, string format)
    {
        CheckDateFormat(spec, format);
        return Append(spec, Formatted);

        Content Formatted(Content content, TableOptions options)
        {
            if (content.Value?.GetType() != spec.Source.Type)
                return content;
            return ((IFormattable)content.Value).ToString(format, options.Culture);
        }
    }

    // Trying the format on a sample makes a bad one fail in the call that gives it.
    private static void CheckDateFormat(ColumnSpec spec, string format)
    {
        IFormattable[] samples =
        [
            DateTime.UnixEpoch,
            DateTimeOffset.UnixEpoch,
            DateOnly.MaxValue,
            TimeOnly.MinValue,
            TimeSpan.Zero,
        ];
        var column = spec.Source;
        var sample = Array.Find(samples, sample => sample.GetType() == column.Type)
            ?? throw Unsuited(spec, "dates or times");
        try
        {
            sample.ToString(format, CultureInfo.InvariantCulture);
        }
        catch (FormatException error)
        {
            var message =
                $"'{format}' is no format for the {column.Type.Name} in column '{column.Name}'. "
                + "Use a .NET format for that type.";
            throw new ArgumentException(TerminalText.Escape(message), nameof(format), error);
        }
    }

    private static ArgumentException Unsuited(ColumnSpec spec, string needed)
    {
        var column = TerminalText.Escape(spec.Source.ToString());
        return new($"This formatter needs {needed}, and the column is {column}. Use Format for it.");
    }

    private StyledTableBuilder FormatNumbers(
        ColumnNames columns,
        int decimals,
        Func<object, TableOptions, SpelledNumber> spell
    )
    {
        TableOptions.CheckDigits(decimals);
        return Change(columns, spec =>
            spec.Source.IsNumeric ? Append(spec, Formatted) : throw Unsuited(spec, "numbers")
        );

        Content Formatted(Content content, TableOptions options)
        {
            if (content.Value is not { } value || !NumberText.IsNumber(value))
                return content;
            return new FormattedNumber(value, spell(value, options));
        }
    }
}
