namespace SimRecorder.Cli;

/// <summary>
/// Reads settings, and lists a control for each one that has been read. So the page offers just those.
/// </summary>
internal sealed class Form(Settings settings)
{
    // No column has a blank name.
    private const string NoColumn = " ";

    public Settings Settings => settings;

    public List<Control> Controls { get; } = [];

    /// <summary>What the reader should know of the view.</summary>
    public List<string> Notes { get; } = [];

    public static bool Suits(SchemaColumn column, Accepts accepts) =>
        accepts switch
        {
            Accepts.Numbers => column.HasArithmetic || column.Type == typeof(TimeSpan),
            Accepts.Scales => NumberLine.Of(column) is not null,
            _ => true,
        };

    public string Choose(Panel panel, string name, string label, IReadOnlyList<Choice> choices, string usual)
    {
        var asked = settings[name];
        var isKnown = choices.Any(choice => choice.Value == asked);
        if (asked is not null && !isKnown)
            NoteUnknown(label, asked);
        var value = isKnown ? asked! : usual;
        Controls.Add(new(panel, ControlKind.Choice, name, label, value) { Choices = choices });
        return value;
    }

    /// <param name="field">The control's place and names, and which columns it offers.</param>
    /// <param name="schema">The columns.</param>
    /// <param name="usual">The default.</param>
    /// <param name="none">What to call the choice of no column, if that is allowed.</param>
    public SchemaColumn? Column(ColumnField field, Schema schema, SchemaColumn? usual, string? none = null)
    {
        var asked = settings[field.Name];
        var column = asked == NoColumn && none is not null ? null : usual;
        if (asked is not null && schema.Has(asked) && Suits(schema[asked], field.Accepts))
            column = schema[asked];
        else if (asked is not (null or NoColumn))
            NoteUnknown(field.Label, asked);
        Controls.Add(
            new(field.Panel, ControlKind.Column, field.Name, field.Label, column?.Name ?? NoColumn)
            {
                Accepts = field.Accepts,
                Choices = none is null ? [] : [new(NoColumn, none)],
            }
        );
        return column;
    }

    /// <returns>Null if it is blank.</returns>
    public string? Text(Panel panel, string name, string label, string hint, string? usual = null)
    {
        var text = settings[name] ?? usual;
        Controls.Add(new(panel, ControlKind.Text, name, label, text ?? "") { Hint = hint });
        return string.IsNullOrWhiteSpace(text) ? null : text.Trim();
    }

    public bool Check(Panel panel, string name, string label, bool usual)
    {
        var isOn = settings[name] is { } asked ? asked == "yes" : usual;
        Controls.Add(new(panel, ControlKind.Check, name, label, isOn ? "yes" : "no"));
        return isOn;
    }

    public void NoteUnknown(string label, string asked) =>
        Notes.Add($"{label}: '{Choice.Of(asked).Text}' is not on offer here, so the usual choice is shown.");
}

/// <summary>A control that offers columns.</summary>
internal sealed record ColumnField(string Name, string Label, Accepts Accepts = Accepts.Any, Panel Panel = Panel.Chart);
