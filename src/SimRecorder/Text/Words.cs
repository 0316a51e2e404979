using System.Globalization;

namespace SimRecorder;

internal static class Words
{
    public static string Number(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";
}
