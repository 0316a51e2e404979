namespace SimRecorder.Cli;

/// <summary>Answers the page's questions about one input, one at a time, each from the input as it is then.</summary>
internal sealed class Viewer
{
    private readonly Lock _lock = new();
    private readonly Feed _feed;
    private readonly View[] _views;

    /// <summary>Opens the input, and throws if that or a flag is at fault.</summary>
    public Viewer(InputRequest request)
    {
        var (moments, allTimes) = (new Moments(), new AllTimes());
        _feed = new Feed(request);
        _views =
        [
            new TimeView(),
            new HistogramView(moments),
            new ScatterView(moments, allTimes),
            new HeatMapView(moments, allTimes),
            new EstimateView(),
            new RunsView(),
            new RowsView(),
        ];
        if (_feed.Now is { } input && HasTable(input))
            _ = new Scope(new Form(Settings.None), input);
    }

    /// <summary>A number that changes whenever the input does.</summary>
    public byte[] Version()
    {
        lock (_lock)
        {
            _feed.Poll();
            return Replies.ToJson(_feed.Version);
        }
    }

    public byte[] Source(Settings settings) => Updated(() => Replies.ToJson(Overview.Of(_feed, settings)));

    public byte[] Chart(Settings settings) => Updated(() => Replies.ToShortJson(Reply(settings)));

    /// <summary>The numbers of a chart as CSV, or else why there are none.</summary>
    public (byte[]? Csv, string? Problem) Numbers(Settings settings) =>
        Updated(() =>
        {
            var reply = Reply(settings);
            using var csv = new MemoryStream();
            reply.Numbers?.WriteTo(new CsvSink(csv));
            return (reply.Numbers is null ? null : csv.ToArray(), reply.Problem);
        });

    private static bool HasTable(Input input) => input.Result?.TableNames is not [];

    private T Updated<T>(Func<T> answer)
    {
        lock (_lock)
        {
            _feed.Update();
            return answer();
        }
    }

    private ChartReply Reply(Settings settings, bool mayReopen = true)
    {
        if (_feed.Now is not { } input)
            return ChartReply.Of(_feed.Problem!);
        var (form, tabs) = (new Form(settings), Array.FindAll(_views, view => view.Suits(input)));
        var view = Array.Find(tabs, tab => tab.Tab.Value == settings["view"]);
        ChartReply Described() => new([.. tabs.Select(tab => tab.Tab)], view?.Tab.Value, form.Controls, form.Notes);
        try
        {
            view ??= UsualView(input, settings);
            var picture = view.Draw(form, input, () => ScopeOf(form, input));
            if (picture.Chart is not RowPage && picture.Numbers.Data.RowCount == 0)
                form.Notes.Add("There is nothing to draw: no row that is chosen has a value.");
            return Described() with
            {
                Chart = picture.Chart,
                Code = picture.Numbers.Program,
                Numbers = picture.Numbers.Data,
            };
        }
        catch (Exception error) when (mayReopen && error is IOException or InvalidDataException)
        {
            // A file may have been moved or replaced just now.
            _feed.Reopen();
            return Reply(settings, mayReopen: false);
        }
        catch (Exception error)
        {
            return Described() with { Problem = Causes.Of(error) + AnswerTo(error) };
        }
    }

    private static string AnswerTo(Exception error) =>
        SeriesErrors.KindOf(error) == RefusalKind.Question
            ? " Here, set Rows under Data to \"List everyone\" or to \"Hold on\"."
            : "";

    private static Scope ScopeOf(Form form, Input input) =>
        HasTable(input)
            ? new Scope(form, input)
            : throw new InvalidOperationException($"No finished run has written a table yet. {input.Result}");

    private View UsualView(Input input, Settings settings)
    {
        if (!HasTable(input))
            return Of<RunsView>();

        // The view's own reading of the settings then meets any fault in them, and offers their controls.
        var scope = new Scope(new Form(settings.Only("table")), input);
        if (Usual.IsGrid(scope) && input.Result is null)
            return Of<HeatMapView>();
        if (scope.Roles.Time is not null || settings["time"] is not null)
            return Of<TimeView>();
        if (!scope.Values.Exists(column => Form.Suits(column, Accepts.Numbers)))
            return Usual.State(scope) is null ? Of<RowsView>() : Of<HistogramView>();
        if (input.Result is not null)
            return Of<EstimateView>();
        return Guesses.Place(scope.Schema.Columns) is null ? Of<HistogramView>() : Of<ScatterView>();

        View Of<T>()
            where T : View => _views.OfType<T>().Single();
    }
}
