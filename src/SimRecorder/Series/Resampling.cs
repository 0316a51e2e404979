using System.Globalization;

namespace SimRecorder;

/// <summary>What one pass over a table shows of the rows that a grid will give.</summary>
internal sealed class Resampling
{
    public const long MostRows = 100_000_000;

    private readonly Dictionary<string, RunExtent> _runs = [];
    private readonly long? _until;
    private readonly long _mostRows;

    /// <param name="table">The table.</param>
    /// <param name="grid">The times to give each series' row at.</param>
    /// <param name="until">
    /// If set, each run goes on to the next multiple after its end, unless that is later than this.
    /// </param>
    /// <param name="mostRows">How many rows it may give.</param>
    /// <exception cref="ArgumentException">There would be too many rows.</exception>
    public Resampling(TimedTable table, TimeGrid grid, long? until = null, long mostRows = MostRows)
    {
        Table = table;
        Grid = grid;
        (_until, _mostRows) = (until, mostRows);
        var (first, latest) = (TimeAxis.Never, TimeAxis.None);
        foreach (var held in table.ReadHeld([]))
        {
            if (held.Taken is { } rows)
                NoteOrder(rows.Times.Span, ref first, ref latest);

            var last = grid.LastUntil(held.End);
            if (held.AreLast && until is { } bound)
                last = Math.Max(last, Math.Min(grid.FirstFrom(held.End), grid.LastUntil(bound)));
            Count(held, last);
            if (!held.AreLast)
                continue;

            var series = held.Series;
            var run = new RunExtent(
                grid.FirstFrom(Math.Min(first, held.End)),
                last,
                series.Reading.Run with
                {
                    End = held.End,
                },
                series.MayBeEmpty
            );
            if ((Int128)run.Last - run.First >= MostRows)
                throw TooFine();

            _runs[series.Run] = run;
            WasRecordedInOrder &= run.Source.IsInOrder;
            (first, latest) = (TimeAxis.Never, TimeAxis.None);
        }
    }

    public TimedTable Table { get; }

    public TimeGrid Grid { get; }

    public long RowCount { get; private set; }

    /// <summary>Whether the rows of each run come in order of time.</summary>
    public bool IsInOrder { get; private set; } = true;

    public bool WasRecordedInOrder { get; } = true;

    public IReadOnlyDictionary<string, RunExtent> Runs => _runs;

    /// <summary>That of the resampled table, whose every time has the whole population.</summary>
    public Timeline Timeline
    {
        get
        {
            var source = Table.Table.Timeline;
            return new Timeline(RowKind.Populations, TimelineOf)
            {
                Time = Grid.Column.Name,
                Keys = source.Keys,
                RunColumn = source.RunColumn,
                RunIds = _runs.Keys,
                Parameters = source.Parameters,
                Fixed = source.Fixed,
                OfRun = source.OfRun,
                RowlessRuns = RunRoll.CellsOfAll(Table.Table),
                Unwatched = source.Unwatched,
                Zone = Table.Axis.Zone,
            };
        }
    }

    public static ArgumentException TooFine() =>
        new(
            string.Create(CultureInfo.InvariantCulture, $"That step gives more than {MostRows:N0} rows or times. ")
                + "Pass a longer one, or filter by key first."
        );

    /// <summary>The same plan for the same rows in another order.</summary>
    public Resampling Of(TableView table) => new(new TimedTable(table, nameof(Resampling)), Grid, _until, _mostRows);

    /// <summary>The multiples at which a row holds, of those up to a last.</summary>
    public (long First, long Last) MultiplesIn(Hold hold, long last)
    {
        var beforeEnd = hold.Until == TimeAxis.Never ? last : Grid.FirstFrom(hold.Until) - 1;
        return (Grid.FirstFrom(hold.From), Math.Min(last, beforeEnd));
    }

    private void Count(HeldRows held, long last)
    {
        foreach (var hold in held.Holds)
        {
            var multiples = MultiplesIn(hold, last);
            var count = Int128.Max(0, (Int128)multiples.Last - multiples.First + 1);
            RowCount = RowCount + count <= _mostRows ? RowCount + (long)count : throw TooFine();
        }
    }

    private void NoteOrder(ReadOnlySpan<long> times, ref long first, ref long latest)
    {
        foreach (var time in times)
        {
            IsInOrder &= time >= latest;
            first = Math.Min(first, time);
            latest = time;
        }
    }

    private RunTimeline TimelineOf(string id)
    {
        if (!_runs.TryGetValue(id, out var run))
            return new(RowKind.Populations);
        // Unless some have no rows, they need not be listed.
        var listsTimes = Grid.IsEven || run.HasGaps;
        var end = run.Source.End!.Value;
        return new(RowKind.Populations)
        {
            End = Grid.OwnPlaceOf(end),
            IsOpen = run.Source.IsOpen && Grid.PlaceOf(run.Last) >= end,
            Times = listsTimes ? Grid.TimesOf(run.First, run.Last) : null,
            HasAllTimes = listsTimes,
            HasEmptyTimes = run.HasGaps,
            IsInOrder = IsInOrder,
            HasOneCallPerTime = true,
            IsBiased = run.Source.IsBiased,
        };
    }
}

/// <param name="First">The run's first multiple.</param>
/// <param name="Last">Its last.</param>
/// <param name="Source">Its timeline, with its end.</param>
/// <param name="HasGaps">Whether there may be a multiple at which no row holds.</param>
internal readonly record struct RunExtent(long First, long Last, RunTimeline Source, bool HasGaps);
