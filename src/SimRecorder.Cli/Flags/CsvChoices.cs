using System.CommandLine;
using System.Reflection;
using System.Text;

namespace SimRecorder.Cli;

/// <summary>The CSV flags that were given.</summary>
internal sealed class CsvChoices
{
    private readonly List<(CsvFlag Flag, object Value)> _given = [];

    public CsvReadOptions Options { get; } = new();

    public IEnumerable<string> Names => _given.Select(given => given.Flag.Name);

    /// <summary>The argument that gives them in C#, with its comma, or nothing.</summary>
    public string Code
    {
        get
        {
            var settings = _given.Select(given => $"{given.Flag.Property} = {CodeOf(given.Value)}");
            return _given.Count == 0 ? "" : $", new CsvReadOptions {{ {string.Join(", ", settings)} }}";
        }
    }

    /// <exception cref="UsageException">A value does not suit its flag.</exception>
    public static CsvChoices In(ParseResult line)
    {
        var choices = new CsvChoices();
        foreach (var flag in CsvFlag.All)
        {
            if (flag.ValueIn(line) is { } value)
                choices.Set(flag, value);
        }

        return choices;
    }

    // .NET itself knows only Unicode and Latin-1.
    private static string CodeOf(object value) =>
        value is Encoding encoding && CodePagesEncodingProvider.Instance.GetEncoding(encoding.CodePage) is not null
            ? $"System.Text.CodePagesEncodingProvider.Instance.GetEncoding({Literals.Of(encoding.WebName)})"
            : Literals.Of(value);

    private void Set(CsvFlag flag, object value)
    {
        try
        {
            typeof(CsvReadOptions).GetProperty(flag.Property)!.SetValue(Options, value);
            _given.Add((flag, value));
        }
        catch (TargetInvocationException refusal) when (refusal.InnerException is ArgumentException error)
        {
            throw flag.Wrong(value is string[] texts ? string.Join("', '", texts) : value, Causes.Of(error));
        }
    }
}
