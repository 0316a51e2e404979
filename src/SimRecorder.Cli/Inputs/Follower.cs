namespace SimRecorder.Cli;

/// <summary>Keeps up with one kind of input.</summary>
internal abstract class Follower
{
    public static Follower Of(InputRequest request) =>
        request.FindKind() switch
        {
            InputKind.Csv => new OfCsv(request),
            InputKind.Parquet => new OfParquet(request),
            _ => new OfExperiment(request),
        };

    public abstract Growth Update();

    /// <summary>As the last update found it.</summary>
    public abstract Input Read();

    private sealed class OfCsv(InputRequest request) : Follower
    {
        private readonly CsvFollower _file = new(request.FullPath, request.Csv.Options);

        public override Growth Update() => _file.Update();

        public override Input Read()
        {
            var input = Input.Of(request, new CsvReport(_file.Now));
            var openLine = _file.LeavesOutOpenLine
                ? "The last line is not whole, and is left out until it has its line end."
                : "The last line has no line end. If the file is still being written, that row may be cut short.";
            return _file.HasOpenLine ? input with { Notes = [.. input.Notes, openLine] } : input;
        }
    }

    private sealed class OfExperiment(InputRequest request) : Follower
    {
        private readonly StudyFollower _study = new(request.FullPath);

        public override Growth Update() => _study.Update();

        public override Input Read() => Input.Of(request, _study.Now);
    }

    private sealed class OfParquet(InputRequest request) : Follower
    {
        private List<Entry> _entries = List(request);
        private Input _input = Input.OpenParquet(request);

        public override Growth Update()
        {
            var entries = List(request);
            if (entries.SequenceEqual(_entries))
                return Growth.None;
            request.FindKind();
            var (earlier, hadRows) = (_entries.FindAll(entry => entry.IsData), _input.WholeTable(null).RowCount > 0);
            (_entries, _input) = (entries, Input.OpenParquet(request));

            // Only our parts are known to be read in the order of their names.
            var data = entries.FindAll(entry => entry.IsData);
            var isInOrder = data.Count == earlier.Count || data.TrueForAll(entry => PartFolder.IsPart(entry.Path));
            if (isInOrder && data.Take(earlier.Count).SequenceEqual(earlier))
                return Growth.Added;
            return hadRows && earlier.Except(data).Any() ? Growth.Replaced : Growth.Reread;
        }

        public override Input Read() => _input;

        private static List<Entry> List(InputRequest request)
        {
            var path = RealPath.Of(request.FullPath);
            if (!Directory.Exists(path))
                return [Entry.Of(new FileInfo(path)), new Entry("", request.HasDraft ? 1 : 0, default, IsData: false)];

            // A draft grows all the time, and cannot be read.
            var files = new DirectoryInfo(path).EnumerateFiles("*", SearchOption.AllDirectories);
            return [.. files.Where(file => file.Name[0] != '.').Select(Entry.Of).OrderBy(entry => entry.Path)];
        }

        private sealed record Entry(string Path, long Length, DateTime Written, bool IsData)
        {
            public static Entry Of(FileInfo file) =>
                new(file.FullName, file.Length, file.LastWriteTimeUtc, file.Name[0] != '_');
        }
    }
}
