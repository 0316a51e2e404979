using System.Globalization;

namespace SimRecorder.Tables;

/// <summary>Spells shares so that only all reads as all, and only none as none.</summary>
internal static class ShareText
{
    // A sum of shares may miss the whole by its rounding.
    private const double Noise = 1e-14;

    public static SpelledNumber Percent(object number, int decimals, TableOptions options, double scale, string suffix)
    {
        // A spreadsheet's own percent format multiplies by 100, so there the value stays a share.
        var isShare = scale == 100 && suffix == "%";
        var scaled = NumberText.ToDouble(number) * scale;
        var spelled = isShare
            ? NumberText.Fixed(number, decimals, options, shift: 2)
            : NumberText.Fixed(scaled, decimals, options);
        var isFinite = spelled.Format.Length > 0;
        if (!isFinite)
            return spelled;

        if (suffix.Trim() == "%" && Bound(scaled, whole: 100, decimals, options) is { } bound)
            return spelled with { Text = bound.Text + suffix, Format = bound.Format + SpelledNumber.Literal(suffix) };
        var suffixFormat = isShare ? "%" : SpelledNumber.Literal(suffix);
        return spelled with { Text = spelled.Text + suffix, Format = spelled.Format + suffixFormat };
    }

    /// <summary>Such as <c>&gt;99.9</c>, for a share that would round to the whole or to 0. Otherwise null.</summary>
    public static SpelledNumber? Bound(double share, double whole, int decimals, TableOptions options)
    {
        if (!(share > 0 && share < whole * (1 - Noise)))
            return null;
        var rounded = double.Parse(
            DecimalText.Fixed(share, decimals, options.TiesToEven),
            CultureInfo.InvariantCulture
        );
        if (rounded > 0 && rounded < whole)
            return null;

        var step = Math.Pow(10, -decimals);
        var (sign, limit) = rounded == 0 ? ("<", step) : (">", whole - step);
        var text = sign + NumberText.Fixed(limit, decimals, options).Text;
        return new SpelledNumber(text, share, SpelledNumber.Literal(text));
    }
}
