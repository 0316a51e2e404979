using static System.FormattableString;

namespace SimRecorder;

/// <summary>
/// Gives the function passed to <c>Design.Of</c> the values of one parameter set. Each call must draw the same
/// factors, once each and with the same ranges.
/// </summary>
public sealed class FactorDraws
{
    private const int MostFactors = 1000;

    // Null on the call that finds out what the factors are, which draws the middle of each.
    private readonly FactorList? _known;
    private readonly double[] _places;
    private readonly List<Factor> _drawn = [];
    private readonly HashSet<string> _names = [];
    private bool _hasEnded;

    internal FactorDraws(FactorList? known, double[] places) => (_known, _places) = (known, places);

    /// <summary>A number from a range, with all parts of the same width equally likely.</summary>
    public double Uniform(string name, double low, double high) => Draw(name, FactorKind.Uniform, low, high);

    /// <summary>A number from a range above zero, with each power of ten equally likely.</summary>
    public double LogUniform(string name, double low, double high) => Draw(name, FactorKind.LogUniform, low, high);

    /// <summary>A whole number from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Naming",
        "CA1720",
        Justification = "It is the name of the range."
    )]
    public int Integer(string name, int low, int high) => (int)Draw(name, FactorKind.Integer, low, high);

    /// <summary>One of the options, each equally likely.</summary>
    public TOption Choice<TOption>(string name, params IReadOnlyList<TOption> options)
    {
        ArgumentNullException.ThrowIfNull(options);
        if (options.Count == 0)
            throw new ArgumentException(Problem(name, "has no options. Pass at least one"), nameof(options));
        return options[(int)Draw(name, FactorKind.Choice, 0, options.Count - 1)];
    }

    /// <returns>The factors that were drawn.</returns>
    internal FactorList End()
    {
        _hasEnded = true;
        if (_known is null && _drawn.Count == 0)
        {
            throw new InvalidOperationException(
                "The design draws no factor. Draw one, as in d => new Params(d.Uniform(\"Beta\", 0, 1))."
            );
        }

        if (_known is not null && _drawn.Count < _known.Count)
            throw OnlySometimes(_known.All.First(factor => !_names.Contains(factor.Name)).Name);
        return _known ?? new FactorList([.. _drawn]);
    }

    private static string Problem(string name, string problem) =>
        TerminalText.Escape($"The factor '{name}' {problem}.");

    private static InvalidOperationException OnlySometimes(string name) =>
        new(Problem(name, "is drawn only on some calls. Draw it on every call, even where its value is not used"));

    private static string? ProblemOf(Factor factor)
    {
        var (_, kind, low, high) = factor;
        if (!double.IsFinite(high - low))
            return "Pass finite ends";
        if (low > high)
            return "Pass the lower end first";
        if (kind == FactorKind.LogUniform && !(low > 0 && double.IsFinite(high / low)))
            return "A logarithm needs ends above zero: pass those, or use Uniform";
        return null;
    }

    private double Draw(string name, FactorKind kind, double low, double high)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var factor = new Factor(name, kind, low, high);
        if (_hasEnded)
        {
            throw new InvalidOperationException(
                Problem(name, "is drawn after its set was made. Draw it at once, as with ToList")
            );
        }

        if (ProblemOf(factor) is { } fix)
            throw new ArgumentException(Problem(name, $"is {factor}. {fix}"));
        if (!_names.Add(name))
        {
            throw new InvalidOperationException(
                Problem(name, "is drawn twice. Keep its value in a variable, or give the other another name")
            );
        }

        if (_drawn.Count == MostFactors)
        {
            throw new InvalidOperationException(
                Problem(name, Invariant($"is one more than the {MostFactors:N0} that a design may have. Fix some"))
            );
        }

        _drawn.Add(factor);
        return factor.At(_known is null ? 0.5 : _places[IndexOf(factor, _known)]);
    }

    private static int IndexOf(Factor factor, FactorList known)
    {
        var index = known.IndexOf(factor.Name) ?? throw OnlySometimes(factor.Name);
        if (known.All[index] == factor)
            return index;
        throw new InvalidOperationException(
            Problem(
                factor.Name,
                $"is {known.All[index]} on one call, and {factor} on another. Keep its range fixed, "
                    + "and scale the value afterwards"
            )
        );
    }
}

/// <summary>The factors of a design, in the order in which they were first drawn.</summary>
internal sealed class FactorList(Factor[] all)
{
    private readonly Dictionary<string, int> _indexByName = all.Index()
        .ToDictionary(factor => factor.Item.Name, factor => factor.Index);

    public Factor[] All => all;

    public int Count => all.Length;

    public int? IndexOf(string name) => _indexByName.TryGetValue(name, out var index) ? index : null;
}
