namespace SimRecorder;

internal static class CsvSeparator
{
    public static char Checked(char separator) =>
        separator == '\t' || (separator is >= ' ' and <= '~' and not '"' && !char.IsAsciiLetterOrDigit(separator))
            ? separator
            : throw new ArgumentException(
                TerminalText.Escape($"'{separator}' cannot separate CSV fields. Use a tab or ASCII punctuation other than the quote, such as ',' or ';'."),
                nameof(separator));
}
