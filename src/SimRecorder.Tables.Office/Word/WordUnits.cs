using System.Globalization;

namespace SimRecorder.Tables;

/// <summary>Word measures in twentieths of a point, and its fonts in halves.</summary>
internal static class WordUnits
{
    private const double TwentiethsPerPoint = 20;

    public static double Twentieths(double points) => points * TwentiethsPerPoint;

    public static double Points(double twentieths) => twentieths / TwentiethsPerPoint;

    public static string HalfPoints(double points) => Text(2 * points);

    public static string Text(double length) => ((int)Math.Round(length)).ToString(CultureInfo.InvariantCulture);
}
