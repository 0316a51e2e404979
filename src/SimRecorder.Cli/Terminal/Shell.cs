using System.Text;

namespace SimRecorder.Cli;

/// <summary>Where results and messages go.</summary>
internal sealed class Shell(Stream output, TextWriter messages)
{
    private const string Bold = "\e[1m";
    private const string BoldRed = "\e[1;31m";
    private const string Plain = "\e[0m";

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public Stream Output => output;

    /// <summary>Text for the <see cref="Output"/>, which stays here until it is flushed.</summary>
    public TextWriter Results { get; } = new StreamWriter(output, Utf8) { NewLine = "\n" };

    public TextWriter Messages => messages;

    public bool MessagesAreInTerminal { get; private init; }

    private bool ColoursResults { get; init; }

    private bool ColoursMessages { get; init; }

    public static Shell OfProcess()
    {
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = Utf8;
        var allowsColour =
            string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
            && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new Shell(StandardOutput.Open(), Console.Error)
        {
            MessagesAreInTerminal = !Console.IsErrorRedirected,
            ColoursResults = allowsColour && !Console.IsOutputRedirected,
            ColoursMessages = allowsColour && !Console.IsErrorRedirected,
        };
    }

    public void Print(string line = "") => Results.WriteLine(TerminalText.Escape(line));

    public void PrintHeading(string line) =>
        Results.WriteLine(ColoursResults ? Bold + TerminalText.Escape(line) + Plain : TerminalText.Escape(line));

    /// <summary>Every cell whole, in aligned columns.</summary>
    public void Print(Recording table)
    {
        var columns = table.Schema.Columns;
        var names = columns.Select(column => TerminalText.Escape(column.Name)).ToArray();
        var rows = table.Texts().Select(row => Array.ConvertAll(row, cell => TerminalText.Escape(cell ?? "null")));
        var widths = Array.ConvertAll(names, TerminalText.Width);
        foreach (var row in rows)
        {
            for (var i = 0; i < widths.Length; i++)
                widths[i] = Math.Max(widths[i], TerminalText.Width(row[i]));
        }

        PrintHeading(PreviewText.Line(names, widths, columns));
        foreach (var row in rows)
            Results.WriteLine(PreviewText.Line(row, widths, columns));
    }

    public void Say(string message)
    {
        Results.Flush();
        messages.Write(TerminalText.Escape(message) + "\n");
    }

    public void SayError(string message)
    {
        var prefix = ColoursMessages ? $"{BoldRed}simrec:{Plain}" : "simrec:";
        messages.Write($"{prefix} {TerminalText.Escape(message)}\n");
    }
}
