using System.Runtime.InteropServices;

namespace SimRecorder.Cli;

/// <summary>A value for each cell of a grid.</summary>
/// <param name="Title">Says what the values are.</param>
/// <param name="Across">The places of its columns.</param>
/// <param name="Up">The places of its rows.</param>
/// <param name="Doubles">
/// The bytes of the values, row by row, with NaN for an empty cell. They are shorter than text.
/// </param>
/// <param name="Value">Names the values, or the states that they are the codes of.</param>
internal sealed record HeatMap(string Title, double[] Across, double[] Up, byte[] Doubles, Axis Value)
    : Chart("heatMap", Title)
{
    /// <summary>So many doubles take 800 KB in a reply.</summary>
    public const int MostCells = 75_000;

    /// <summary>The side of the largest square of them.</summary>
    public const int LongestSide = 273;

    private const int MostStates = 8;

    /// <param name="title">Says what the values are.</param>
    /// <param name="cells">In memory, with a row for each cell: its two places first, and its value last.</param>
    /// <param name="x">What the places across were made of.</param>
    /// <param name="y">The same for those up.</param>
    /// <param name="value">The same for the values.</param>
    /// <param name="states">If the values are no numbers, those that there are at any time.</param>
    public static HeatMap Of(
        string title,
        Recording cells,
        SchemaColumn x,
        SchemaColumn y,
        SchemaColumn value,
        IEnumerable<string> states
    )
    {
        var (across, up) = (Side.Of(cells, 0, x), Side.Of(cells, 1, y));
        var (wide, high) = (across.WithoutGaps(), up.WithoutGaps());
        if ((long)wide.Places.Length * high.Places.Length <= MostCells)
            (across, up) = (wide, high);

        var (axis, values) = ValuesOf(cells, value, states);
        var grid = new double[across.Places.Length * up.Places.Length];
        Array.Fill(grid, double.NaN);
        foreach (var (row, number) in values.Index())
        {
            if (across.IndexAt(row) is { } column && up.IndexAt(row) is { } line)
                grid[(line * across.Places.Length) + column] = number ?? double.NaN;
        }

        return new(title, across.Places, up.Places, [.. MemoryMarshal.AsBytes(grid.AsSpan())], axis)
        {
            X = across.Axis,
            Y = up.Axis,
        };
    }

    private static (Axis, IEnumerable<double?>) ValuesOf(
        Recording cells,
        SchemaColumn source,
        IEnumerable<string> states
    )
    {
        var last = cells.Schema.Columns.Count - 1;
        if (Form.Suits(source, Accepts.Numbers))
            return (Axis.Of(source), Axis.Places(cells, last).Cast<double?>());
        var (names, codes) = Axis.States(cells, last, source.Name, states, MostStates);
        return (new Axis(Axis.TitleOf(source)) { Names = names }, codes.Select(code => (double?)code));
    }

    /// <param name="Axis">What it is.</param>
    /// <param name="Places">In order.</param>
    /// <param name="OfRows">The place of each row of the table.</param>
    private sealed record Side(Axis Axis, double[] Places, double?[] OfRows)
    {
        private const double Rounding = 1e-6;

        public static Side Of(Recording cells, int column, SchemaColumn source)
        {
            var (axis, places) = Axis.Along(cells, column, source);
            var ofRows = Array.ConvertAll(places, place => place.ToNumber());
            return new(axis, [.. ofRows.OfType<double>().Distinct().Order()], ofRows);
        }

        public int? IndexAt(int row) => OfRows[row] is { } place ? Array.BinarySearch(Places, place) : null;

        /// <summary>
        /// Evenly spaced places with the missing ones put in, whose neighbours would otherwise be stretched.
        /// </summary>
        public Side WithoutGaps()
        {
            if (Places.Length < 3)
                return this;
            var step = Places.Zip(Places.Skip(1), (before, after) => after - before).Min();
            var steps = Array.ConvertAll(Places, place => (place - Places[0]) / step);
            var isLattice = Array.TrueForAll(steps, count => Math.Abs(count - Math.Round(count)) < Rounding);
            if (!isLattice || steps[^1] >= MostCells)
                return this;
            double[] all = [.. Enumerable.Range(0, (int)Math.Round(steps[^1]) + 1).Select(i => Places[0] + (i * step))];
            foreach (var (count, place) in steps.Zip(Places))
                all[(int)Math.Round(count)] = place;
            return this with { Places = all };
        }
    }
}
