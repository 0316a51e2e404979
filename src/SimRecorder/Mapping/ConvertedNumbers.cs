using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;

namespace SimRecorder;

/// <summary>The numbers that are recorded through a conversion.</summary>
internal static class ConvertedNumbers
{
    private static readonly Conversion OfBigInteger = Conversion.Of<BigInteger, string>(
        number => number.ToString(CultureInfo.InvariantCulture),
        text => BigInteger.Parse(text, CultureInfo.InvariantCulture)
    );

    private static readonly Conversion OfComplex = Conversion.Of<Complex, ComplexParts>(
        number => new(number.Real, number.Imaginary),
        parts => new(parts.Real, parts.Imaginary)
    );

    /// <summary>By name, so that a program that has neither need not load their assembly.</summary>
    public static bool NeedsConversion(Type type) =>
        type is { Namespace: "System.Numerics", Name: "BigInteger" or "Complex" };

    /// <summary>For a type that <see cref="NeedsConversion"/>.</summary>
    [DynamicDependency(DynamicallyAccessedMemberTypes.All, typeof(ComplexParts))]
    public static Conversion ConversionOf(Type type) => type == typeof(Complex) ? OfComplex : OfBigInteger;

    private readonly record struct ComplexParts(double Real, double Imaginary);
}
