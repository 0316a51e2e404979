using ScottPlot;
using SimRecorder.Tables;

namespace SimRecorder;

/// <summary>
/// Plots recordings with ScottPlot. Each call gives an ordinary plot, to change further or to save, as with
/// <c>SavePng(path, 900, 500)</c>.
/// </summary>
public static class PlotExtensions
{
    /// <summary>
    /// Plots the curves of <see cref="Recording.OverTime"/>: the mean of a column at each time, in a band between two
    /// quantiles. In an experiment's table, each run counts once. Changes are drawn as steps. Nulls are skipped, and
    /// NaN or an infinity leaves a gap.
    /// </summary>
    /// <param name="data">A table with a time column.</param>
    /// <param name="column">Numbers, durations, or bools, whose mean is the share that is true.</param>
    /// <param name="by">The column whose values get a line each, or null for one line.</param>
    /// <param name="band">
    /// The middle share of the values that the band covers: 0.9 is from the 5% to the 95% quantile, 1 is the range, and
    /// 0 is no band.
    /// </param>
    /// <param name="step">
    /// Plots the state at every multiple of this. In a table that does not say, each key keeps its latest value. As a
    /// number, it is in seconds for durations, hours for times of day, and days for dates.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A column is unknown or cannot be put on an axis, or no multiple of the step falls among the times.
    /// </exception>
    /// <exception cref="InvalidOperationException">
    /// The table has no time, has to be asked what its rows are, or has more than 1,000 groups.
    /// </exception>
    public static Plot Plot(
        this Recording data,
        string column,
        string? by = null,
        double band = 0.9,
        double? step = null
    ) => data.Plot(column, by is null ? [] : [by], band, step);

    /// <summary>Plots a column over time, with a line for each combination of several columns' values.</summary>
    /// <inheritdoc cref="Plot(Recording, string, string?, double, double?)"/>
    public static Plot Plot(
        this Recording data,
        string column,
        IReadOnlyList<string> by,
        double band = 0.9,
        double? step = null
    )
    {
        if (step is not (null or (> 0 and < double.PositiveInfinity)))
            throw new ArgumentOutOfRangeException(nameof(step), step, "Pass a finite step greater than zero.");
        var curves = CurvesOf(data, column, by, Quantiles(band));
        return CurvePlot.Draw(step is null ? curves.Read() : curves.Read(GivenValue.Of(step, nameof(step))));
    }

    /// <summary>Plots a column at every multiple of a step, for a clock of dates or durations.</summary>
    /// <inheritdoc cref="Plot(Recording, string, string?, double, double?)"/>
    public static Plot Plot(this Recording data, string column, TimeSpan step, string? by = null, double band = 0.9) =>
        data.Plot(column, step, by is null ? [] : [by], band);

    /// <inheritdoc cref="Plot(Recording, string, TimeSpan, string?, double)"/>
    public static Plot Plot(
        this Recording data,
        string column,
        TimeSpan step,
        IReadOnlyList<string> by,
        double band = 0.9
    ) => CurvePlot.Draw(CurvesOf(data, column, by, Quantiles(band)).Read(GivenValue.Of(step, nameof(step))));

    /// <summary>
    /// Plots a column's mean over time, within its confidence interval at each time. In an experiment's table, each run
    /// counts once. In any other, the rows at a time are taken as independent.
    /// </summary>
    /// <param name="data">A table with a time column.</param>
    /// <param name="column">Numbers, durations or bools.</param>
    /// <param name="by">The column whose values get a line each, or null for one line.</param>
    /// <param name="level">The confidence of the interval.</param>
    public static Plot PlotMean(this Recording data, string column, string? by = null, double level = 0.95) =>
        data.PlotMean(column, by is null ? [] : [by], level);

    /// <inheritdoc cref="PlotMean(Recording, string, string?, double)"/>
    public static Plot PlotMean(this Recording data, string column, IReadOnlyList<string> by, double level = 0.95)
    {
        StudentEstimate.CheckLevel(level);
        return CurvePlot.Draw(CurvesOf(data, column, by, new Band(level, IsInterval: true)).Read());
    }

    /// <summary>
    /// Plots the means from which <see cref="Recording.SuggestWarmUp"/> works, with a line at each cut.
    /// </summary>
    public static Plot PlotWarmUp(this Recording data, string column)
    {
        ArgumentNullException.ThrowIfNull(data);
        return CurvePlot.Draw(WarmUpCurves.Read(data, column));
    }

    /// <summary>
    /// Plots what <c>Estimate</c> or <c>CompareWith</c> has given against one parameter, with the intervals as error
    /// bars. Other parameters and groups that differ get a series each.
    /// </summary>
    /// <param name="estimates">The estimates.</param>
    /// <param name="x">The parameter or group along the bottom.</param>
    /// <param name="outcome">Which to plot, if there are several.</param>
    public static Plot PlotEstimates(this Recording estimates, string x, string? outcome = null)
    {
        ArgumentNullException.ThrowIfNull(estimates);
        return EstimatePlot.Draw(estimates, x, outcome);
    }

    /// <summary>
    /// Plots what a design's <c>Indices</c> or <c>Effects</c> has given, as bars with their intervals, for the 25
    /// factors that matter most.
    /// </summary>
    /// <param name="indices">The indices or effects, of one group.</param>
    /// <param name="outcome">Which to plot, if there are several.</param>
    public static Plot PlotSensitivity(this Recording indices, string? outcome = null)
    {
        ArgumentNullException.ThrowIfNull(indices);
        return SensitivityPlot.Draw(indices, outcome);
    }

    /// <summary>
    /// Plots a value against two columns, whose distinct values are spaced evenly. An empty cell stays blank.
    /// </summary>
    /// <param name="data">At most one row for each pair of values, such as estimates against two parameters.</param>
    /// <param name="x">The column along the bottom.</param>
    /// <param name="y">The column up the side.</param>
    /// <param name="value">The column that gives the colours. For estimates, the outcome, if there are several.</param>
    /// <exception cref="InvalidOperationException">
    /// Two rows fall in one cell, or there are more than 4,000,000.
    /// </exception>
    public static Plot PlotHeatMap(this Recording data, string x, string y, string? value = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        return HeatMapPlot.Draw(data, x, y, value);
    }

    /// <summary>Plots a grid at one time, as in <c>data.At(50).PlotGrid("Snow")</c>, with row 0 on top.</summary>
    /// <param name="data">A table with <c>Row</c> and <c>Column</c>, and a row for each cell.</param>
    /// <param name="column">Numbers, which get a scale of colours, or up to seven states, which get one each.</param>
    public static Plot PlotGrid(this Recording data, string column)
    {
        ArgumentNullException.ThrowIfNull(data);
        return GridPlot.Draw(data, column);
    }

    /// <summary>Plots how a column's values are distributed. Text, enums and bools get a bar for each value.</summary>
    /// <param name="data">The table.</param>
    /// <param name="column">The values.</param>
    /// <param name="timeWeighted">
    /// Whether a bar is the share of the time that its values hold, and not a count of rows.
    /// </param>
    /// <param name="bins">At most how many bars to have. By default up to about 40, of a round width.</param>
    /// <param name="weights">
    /// A column to add up for each bar's share, such as a <c>Duration</c> after a warm-up.
    /// </param>
    public static Plot PlotHistogram(
        this Recording data,
        string column,
        bool timeWeighted = false,
        int? bins = null,
        string? weights = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        BinnedTable.CheckCount(bins);
        if (timeWeighted && weights is not null)
        {
            throw new ArgumentException(
                "Rows are weighted by their time or by a column. Leave one out.",
                nameof(weights)
            );
        }

        var values = data.Schema[column];
        if (timeWeighted)
        {
            return HistogramPlot.Draw(
                Histogram.Of(data, values, (a, name) => a.Duration(name), bins).AsShares(),
                values,
                "Share of the time"
            );
        }

        if (weights is not null)
        {
            var shares = Histogram.Of(data, values, (a, name) => a.Sum(weights, name), bins).AsShares();
            return HistogramPlot.Draw(shares, values, $"Share of {data.Schema[weights].Title}");
        }

        var rows = data.View.Timeline.Kind == RowKind.Changes ? "Changes, however long each lasted" : "Rows";
        return HistogramPlot.Draw(Histogram.Of(data, values, (a, name) => a.Count(name), bins), values, rows);
    }

    private static Band Quantiles(double band)
    {
        if (band is >= 0 and <= 1)
            return new Band(band);
        throw new ArgumentOutOfRangeException(
            nameof(band),
            band,
            "Pass a share from 0 to 1, such as 0.9 for the 5% to 95% quantiles."
        );
    }

    private static TimeCurves CurvesOf(Recording data, string column, IReadOnlyList<string> by, Band band)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(by);
        return new TimeCurves(data, column, by, band);
    }
}
