using System.Globalization;

namespace SimRecorder;

internal enum FactorKind
{
    Uniform,
    LogUniform,
    Integer,
    Choice,
}

/// <summary>
/// One dimension of a design. Its values come from arithmetic that IEEE 754 fixes to the last bit, since they become
/// the ids of runs, which another machine or release must find again.
/// </summary>
/// <param name="Name">What results call it.</param>
/// <param name="Kind">How its values are spread.</param>
/// <param name="Low">The least value, or 0 for a choice.</param>
/// <param name="High">The greatest, or the index of the last option.</param>
internal sealed record Factor(string Name, FactorKind Kind, double Low, double High)
{
    private const int FractionBits = 53;

    /// <summary>How many it can take.</summary>
    public double Values => Kind is FactorKind.Integer or FactorKind.Choice ? High - Low + 1 : double.PositiveInfinity;

    /// <param name="place">From 0 to 1.</param>
    public double At(double place)
    {
        var value = Kind switch
        {
            _ when place == 1 => High,
            FactorKind.Uniform => Low + (place * (High - Low)),
            FactorKind.LogUniform => Low * Power(High / Low, place),
            _ => Low + Math.Floor(place * (High - Low + 1)),
        };
        return Math.Clamp(value, Low, High);
    }

    public override string ToString() =>
        Kind == FactorKind.Choice
            ? string.Create(CultureInfo.InvariantCulture, $"Choice of {High + 1}")
            : string.Create(CultureInfo.InvariantCulture, $"{Kind} from {Low} to {High}");

    // Math.Pow differs between platforms in its last bit, and a square root does not.
    private static double Power(double ratio, double fraction)
    {
        var power = 1.0;
        for (var bit = 0; bit < FractionBits; bit++)
        {
            ratio = Math.Sqrt(ratio);
            fraction *= 2;
            if (fraction >= 1)
                (power, fraction) = (power * ratio, fraction - 1);
        }

        return power;
    }
}
