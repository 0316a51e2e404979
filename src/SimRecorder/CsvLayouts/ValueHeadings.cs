using System.Globalization;

namespace SimRecorder;

/// <summary>Tells a header such as <c>country,2019,2020</c> from the first row of a table that has none.</summary>
internal static class ValueHeadings
{
    private const int FirstYear = 1700;
    private const int LastYear = 2300;

    // As wavelengths are than absorbances.
    private const int FarLarger = 20;

    // Once in 5,040 times.
    private const int SeldomRisingByChance = 7;

    /// <summary>Whether its values make a series that the rows below do not.</summary>
    public static bool AreIn(SampleRecord top, LayoutSample sample)
    {
        var fields = Enumerable.Range(0, top.Fields.Length).Where(field => top.Kinds[field] == CellKind.Value).ToList();
        var rows = sample.Below(top).FindAll(row => row.Fields.Length == top.Fields.Length);
        if (rows.Count == 0)
            return sample.All[0].Line == top.Line && top.Kinds[0] != CellKind.Value;

        // A name that comes again in its column is a value of that column.
        var names = Enumerable.Range(0, top.Fields.Length).Where(field => top.Kinds[field] == CellKind.Name);
        if (names.Any(field => rows.Exists(row => row.Fields[field] == top.Fields[field])))
            return false;

        var headings = Cells(top);
        var below = rows.ConvertAll(Cells);
        if (IsOwn(cells => cells.All(IsYear)))
            return true;

        // Other headings follow the name of the rows' labels.
        if (top.Kinds[0] == CellKind.Value)
            return false;
        if (fields.TrueForAll(field => !sample.ValueColumns.ElementAtOrDefault(field)) && fields.Count > 1)
            return true;
        if (IsOwn(cells => cells.All(IsDate)) || IsOwn(IsEvenlySpaced))
            return true;
        if (headings.Length > 1 && headings.Min(Size) > FarLarger * below.Max(cells => cells.Max(Size)))
            return true;
        var hasFractionsBelow = headings.All(IsWhole) && below.TrueForAll(cells => !cells.All(IsWhole));
        var isNoChance =
            headings.Length >= SeldomRisingByChance || (headings.Length > 2 && IsOwn(cells => cells.All(IsRound)));
        return IsRising(headings) && (hasFractionsBelow || (isNoChance && IsOwn(IsRising)));

        string[] Cells(SampleRecord record) => [.. fields.Select(field => record.Fields[field])];

        bool IsOwn(Func<string[], bool> trait) => trait(headings) && 2 * below.Count(trait) < below.Count;
    }

    private static double Size(string text) => Math.Abs(Number(text));

    private static bool IsDate(string text) => DateSpelling.Of(text) is not null;

    private static bool IsWhole(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out _);

    private static bool IsYear(string text) => IsWhole(text) && Number(text) is >= FirstYear and <= LastYear;

    // As doses and quantiles are.
    private static bool IsRound(string text) =>
        string.Concat(text.Where(char.IsAsciiDigit)).Trim('0') is { Length: <= 1 } or "25" or "75" or "95";

    private static bool IsRising(string[] cells) => cells.Length > 1 && Steps(cells).All(step => step > 0);

    // Any two numbers are, so those must count from the start.
    private static bool IsEvenlySpaced(string[] cells)
    {
        if (cells.Length < 3)
            return cells is ["0", "1"] or ["1", "2"];
        var steps = Steps(cells);
        return steps.TrueForAll(step => step != 0 && Math.Abs((step / steps[0]) - 1) < 1e-6);
    }

    private static List<double> Steps(string[] cells) =>
        [.. cells.Zip(cells.Skip(1), (from, to) => Number(to) - Number(from))];

    private static double Number(string text) =>
        double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
