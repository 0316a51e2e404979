using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class RoundingTests
{
    [TestCase(0.006789, "0.00679 0.00679 0.007", "0.00679 0.00679 0.007")]
    [TestCase(23.4567, "23.5 23.5 23.457", "23.5 23.5 23.457")]
    [TestCase(456.789, "457 457 456.789", "457.0 457.0 456.789")]
    [TestCase(12345.0, "12345 12300 12345", "12345.0 12300.0 12345.000")]
    [TestCase(0.12, "0.12 0.12 0.12", "0.12 0.12 0.120")]
    [TestCase(0.0, "0 0 0", "0.0 0.0 0.000")]
    [TestCase(-0.0, "0 0 0", "0.0 0.0 0.000")]
    [TestCase(12345678.91, "1.23e7 1.23e7 12345678.91", "1.23e7 1.23e7 12345678.910")]
    [TestCase(-2.0, "-2 -2 -2", "-2.0 -2.0 -2.000")]
    [TestCase(1e7, "1e7 1e7 10000000", "1.0e7 1.0e7 10000000.000")]
    [TestCase(1.05, "1.05 1.05 1.05", "1.05 1.05 1.050")]
    [TestCase(999999.7, "1e6 1e6 999999.7", "1.0e6 1.0e6 999999.700")]
    [TestCase(0.00009999, "0.0001 0.0001 0", "0.0001 0.0001 0.000")]
    [TestCase(-1e-300, "-1e-300 -1e-300 0", "-1.0e-300 -1.0e-300 0.000")]
    [TestCase(double.NaN, "NaN NaN NaN", "NaN NaN NaN")]
    [TestCase(double.NegativeInfinity, "-Inf -Inf -Inf", "-Inf -Inf -Inf")]
    [SetCulture("sv-SE")]
    public void Each_mode_with_trailing_zeros_off_and_on(double value, string off, string on)
    {
        RoundingMode[] modes = [RoundingMode.Auto, RoundingMode.SignificantDigits, RoundingMode.Decimals];
        Assert.That(string.Join(' ', modes.Select(mode => Shown(value, new() { Rounding = mode }))), Is.EqualTo(off));
        Assert.That(
            string.Join(' ', modes.Select(mode => Shown(value, new() { Rounding = mode, TrailingZeros = true }))),
            Is.EqualTo(on)
        );
    }

    [Test]
    public void Auto_with_four_digits_at_every_magnitude() =>
        Assert.That(
            Enumerable
                .Range(0, 14)
                .Select(power => Shown(1234567 / Math.Pow(10, power), new() { Digits = 4, TrailingZeros = true })),
            Is.EqualTo(
                "1.235e6 123457.0 12346.0 1235.0 123.5 12.35 1.235 0.1235 0.01235 0.001235 0.0001235 1.235e-5 1.235e-6 1.235e-7".Split(
                    ' '
                )
            )
        );

    [Test]
    public void Ties_and_signs()
    {
        Assert.That(Shown(31.25, new()), Is.EqualTo("31.3"));
        Assert.That(Shown(31.25, new() { TiesToEven = true }), Is.EqualTo("31.2"));
        Assert.That(Shown(-9.98, new() { Digits = 2 }), Is.EqualTo("-10"));
        Assert.That(Shown(0.5, new() { Rounding = RoundingMode.Decimals, Digits = 0 }), Is.EqualTo("1"));
        Assert.That(
            Shown(
                -0.001,
                new()
                {
                    Rounding = RoundingMode.Decimals,
                    Digits = 2,
                    TrailingZeros = true,
                }
            ),
            Is.EqualTo("0.00")
        );
        Refused<InvalidOperationException>(() => Shown(1.0, new() { Digits = 0 }), "at least one digit");
    }

    [Test]
    public void Only_floats_are_rounded_even_inside_wrappers_but_not_in_notes()
    {
        var table = new Table([
            [
                long.MaxValue,
                Content.Of(1.23456m),
                Content.Of(0.1f),
                Content.Annotated(Content.Concat(1.23456, Content.Styled(2.34567, bold: true)), 0.1 + 0.2),
            ],
        ]);
        Assert.That(
            table.Lines().Concat(table.Notes()),
            Is.EqualTo(new[] { "9223372036854775807|1.23456|0.1|1.232.35ᵃ", "ᵃ 0.30000000000000004" })
        );
        Assert.That(Shown(1234567.891, new() { Rounding = RoundingMode.None }), Is.EqualTo("1.234567891e6"));
    }

    private static string Shown(double value, TableOptions options) =>
        new Table([
            [value],
        ])
        {
            Options = options,
        }
            .Lines()
            .Single();
}
