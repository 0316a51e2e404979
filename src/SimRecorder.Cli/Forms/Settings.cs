namespace SimRecorder.Cli;

/// <summary>What the page's address says of the view. Whatever it does not say has its default.</summary>
internal sealed class Settings(IReadOnlyDictionary<string, string> values)
{
    public static Settings None { get; } = new(new Dictionary<string, string>());

    /// <summary>Null if it is absent or empty.</summary>
    public string? this[string name] => values.GetValueOrDefault(name) is { Length: > 0 } value ? value : null;

    public IEnumerable<string> Names => values.Keys.Where(name => this[name] is not null);

    public Settings Only(string name) => new(values.Where(setting => setting.Key == name).ToDictionary());
}
