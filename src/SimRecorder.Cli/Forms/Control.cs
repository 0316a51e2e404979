namespace SimRecorder.Cli;

/// <summary>Where the page puts a control.</summary>
internal enum Panel
{
    Chart,
    Below,
    Filters,
    Data,
}

internal enum ControlKind
{
    Choice,
    Column,
    Text,
    Check,
    Slider,
    Pager,
}

/// <summary>Which columns a control offers.</summary>
internal enum Accepts
{
    Any,

    /// <summary>Numbers, bools and durations.</summary>
    Numbers,

    /// <summary>Numbers, dates and durations.</summary>
    Scales,
}

/// <param name="Value">As the address has it.</param>
/// <param name="Text">As the page shows it.</param>
internal sealed record Choice(string Value, string Text)
{
    public static Choice Of(string value) => new(value, GroupLabels.Shortened(TerminalText.Escape(value), 60));
}

/// <summary>One setting, as the page is to offer it.</summary>
/// <param name="Panel">Where.</param>
/// <param name="Kind">How.</param>
/// <param name="Name">Its name in the address.</param>
/// <param name="Label">Its name for people.</param>
/// <param name="Value">What it is now.</param>
internal sealed record Control(Panel Panel, ControlKind Kind, string Name, string Label, string Value)
{
    /// <summary>For a column, those besides the table's own, which the page has.</summary>
    public IReadOnlyList<Choice>? Choices { get; init; }

    public Accepts? Accepts { get; init; }

    /// <summary>An example of what to type.</summary>
    public string? Hint { get; init; }

    /// <summary>The times that a slider can stand at.</summary>
    public IReadOnlyList<string>? Stops { get; init; }
}
