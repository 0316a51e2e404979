using System.Globalization;

namespace SimRecorder;

/// <summary>Spells numbers that name things, such as a parameter's values, so that no two look alike.</summary>
internal static class KeyNumbers
{
    private const int FewestDigits = 3;

    // The last two digits of either type are where 0.1 * 7 goes wrong.
    private static readonly Accuracy OfDouble = new(SureDigits: 15, MostTypedDigits: 9);
    private static readonly Accuracy OfFloat = new(SureDigits: 6, MostTypedDigits: 6);

    /// <summary>
    /// The values of one column, with each real number in the fewest digits that tell it from the others. One that a
    /// person might have typed keeps all of its own, and none loses a digit before the point.
    /// </summary>
    public static object?[] Shortened(object?[] values)
    {
        var accuracy = Array.Exists(values, value => value is float) ? OfFloat : OfDouble;
        var numbers = Array.ConvertAll(values, AsDouble);
        var shortened = Shortened(numbers.OfType<double>().Distinct(), accuracy);
        return [.. values.Zip(numbers, (value, number) => number is { } real ? shortened[real] : value)];
    }

    /// <summary>The number without the digits that arithmetic may have spoiled.</summary>
    public static double Sure(double number) => Rounded(number, OfDouble.SureDigits);

    // A float goes by its shortest spelling: 0.1f is meant as 0.1.
    private static double? AsDouble(object? value) =>
        value is float single
            ? double.Parse(single.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : value as double?;

    private static Dictionary<double, double> Shortened(IEnumerable<double> distinct, Accuracy accuracy)
    {
        var bySureDigits = distinct.ToLookup(number => Rounded(number, accuracy.SureDigits));
        bool TellsApart(int digits) =>
            bySureDigits.Select(alike => Shortened(alike.Key, digits, accuracy)).All(new HashSet<double>().Add);

        var fewest = FewestDigits;
        while (fewest < accuracy.SureDigits && !TellsApart(fewest))
            fewest++;

        // Numbers that differ only in their unsure digits keep them all.
        Dictionary<double, double> shortened = [];
        foreach (var alike in bySureDigits)
        {
            foreach (var number in alike)
                shortened[number] = alike.Count() > 1 ? number : Shortened(alike.Key, fewest, accuracy);
        }

        return shortened;
    }

    private static double Shortened(double sure, int digits, Accuracy accuracy) =>
        Rounded(sure, accuracy.MostTypedDigits) == sure ? sure : Rounded(sure, digits);

    private static double Rounded(double number, int digits)
    {
        if (!double.IsFinite(number))
            return number;
        var kept = Math.Clamp(DecimalText.Exponent(number) + 1, digits, OfDouble.SureDigits);
        var text = number.ToString($"E{kept - 1}", CultureInfo.InvariantCulture);
        var rounded = double.Parse(text, CultureInfo.InvariantCulture);
        return double.IsFinite(rounded) ? rounded : number;
    }

    private sealed record Accuracy(int SureDigits, int MostTypedDigits);
}
