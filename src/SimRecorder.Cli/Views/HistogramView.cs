using System.Globalization;

namespace SimRecorder.Cli;

internal sealed class HistogramView(Moments moments) : ScopedView("histogram", "Histogram")
{
    private const int MostBins = 500;

    private static readonly ColumnField Field = new("column", "Column");

    protected override Picture Draw(Form form, Scope scope)
    {
        var usual = Usual.Number(scope) ?? Usual.Column(scope) ?? scope.Schema.Columns[0];
        var column = form.Column(Field, scope.Schema, usual)!;
        scope.Filter(form);
        string[] by = [.. Split.Choose(form, scope).Except([column.Name])];
        var bins = HasBins(column) ? form.Text(Panel.Chart, "bins", "Bins", "about 40") : null;
        var time = moments.ChooseTime(form, scope, offersAll: true);

        var rows = moments.Rows(scope, time, [.. by, column.Name]);
        if (by is not [] && rows.Data.CountDistinct(by, Split.MostSeries) is null)
            throw Axis.TooMany(string.Join(", ", by), Split.MostSeries);
        if (HasBins(column))
            rows = rows.WithBins(column.Name, BinsOf(bins));
        else if (rows.Data.CountDistinct([column.Name], Axis.MostNames) is null)
            throw Axis.TooMany(column.Name, Axis.MostNames);

        var bar = HasBins(column) ? rows.Schema.Columns[^1] : column;
        var isWeighted = time is null && scope.Holds && scope.Roles.Time is not null;
        var groups = Totals.By([.. by, bar.Name]);
        var numbers = rows.Aggregate(isWeighted ? groups.Duration(rows.Schema) : groups.Count(rows.Schema));

        var (axis, places) = Axis.Along(numbers.Data, by.Length, column);
        var heights = Axis.Places(numbers.Data, by.Length + 1);
        var leftOut = places.Zip(heights).Where(row => row.First is null).Sum(row => (double)row.Second!);
        var amount = isWeighted ? $"{leftOut:G9} units of time" : Words.Count((long)leftOut, "row");
        if (leftOut > 0)
            form.Notes.Add($"Left out, as missing or not finite: {amount}.");
        double? width = HasBins(column)
            ? double.Parse(bar.Metadata[BinnedTable.WidthKey], CultureInfo.InvariantCulture)
            : null;
        var chart = new BarChart(Axis.TitleOf(column) + When(scope, time), width)
        {
            X = axis,
            Y = new Axis(isWeighted ? "Time for which it holds" : "Count") { IsWhole = !isWeighted },
            Series = Series.Of(numbers.Data, by, new() { ["x"] = places, ["y"] = heights }),
        };
        return new(chart, numbers);
    }

    private static int? BinsOf(string? text)
    {
        if (text is null)
            return null;
        return int.TryParse(text, CultureInfo.InvariantCulture, out var bins) && bins is >= 1 and <= MostBins
            ? bins
            : throw new ArgumentException($"Type a number of bins from 1 to {MostBins}.");
    }

    private static bool HasBins(SchemaColumn column) =>
        column.Type != typeof(bool) && Form.Suits(column, Accepts.Numbers);

    /// <param name="Title">Says what is counted.</param>
    /// <param name="Width">That of a bin, or null for a bar per value.</param>
    private sealed record BarChart(string Title, double? Width) : Chart("bars", Title);
}
