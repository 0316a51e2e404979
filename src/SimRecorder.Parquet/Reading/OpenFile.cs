using Microsoft.Win32.SafeHandles;

namespace SimRecorder;

/// <summary>A file that is being read. Whatever goes wrong with it becomes an error that names it.</summary>
internal sealed class OpenFile : IDisposable
{
    private static readonly AsyncLocal<bool> AvoidsNativeInFlow = new();

    private readonly Synchronously.File _stream;
    private readonly SafeFileHandle _handle;
    private readonly Seal? _seal;
    private readonly Lazy<OpenFile> _managed;

    /// <param name="path">The file.</param>
    /// <param name="expected">What it was like when it was first opened, if it has been.</param>
    public OpenFile(string path, FileStamp? expected = null)
        : this(path, expected, isNative: !AvoidsNative && NativeFile.CanLoad) { }

    private OpenFile(string path, FileStamp? expected, bool isNative)
    {
        Path = path;
        _managed = new(() => new OpenFile(path, Stamp, isNative: false));
        _stream = new(path, FileMode.Open, FileAccess.Read, SharedFile.WithWriters);
        try
        {
            _handle = _stream.SafeFileHandle;
            Stamp = new FileStamp(_stream.Length, File.GetLastWriteTimeUtc(_handle));
            if (expected is not null && Stamp != expected)
                throw FileErrors.Changed(path);
            _seal = Guarded(() => Seal.Read(_handle));
            Stored = Guarded<StoredFile>(() => isNative ? new NativeFile(_stream) : new ManagedFile(_stream));
        }
        catch
        {
            _stream.Dispose();
            throw;
        }
    }

    /// <summary>Lets a test read as a platform without the native library does.</summary>
    public static bool AvoidsNative
    {
        get => AvoidsNativeInFlow.Value;
        set => AvoidsNativeInFlow.Value = value;
    }

    public string Path { get; }

    public FileStamp Stamp { get; }

    public StoredFile Stored { get; }

    /// <summary>Whether it is as we wrote it.</summary>
    public bool IsSealed => _seal is not null;

    private Dictionary<string, int> Positions =>
        field ??= Stored.Columns.Index().ToDictionary(column => column.Item.Name, column => column.Index);

    /// <summary>Where a column of the file is stored, and how it gets the type that it was found to have.</summary>
    public (int Position, ColumnDecoder Decoder) Find(SchemaColumn column)
    {
        var position = Positions[column.Name];
        return (position, ColumnDecoder.For(Stored.Columns[position], column.Type.Name)!);
    }

    public StoredChunk OpenChunk(int group, int column)
    {
        if (Stored is NativeFile native && native.MayHaveWideDeltas(group, column))
            return _managed.Value.OpenChunk(group, column);
        _seal?.Check(_handle, ChunkNumber(group, column));
        return Stored.OpenChunk(group, column);
    }

    public bool HasRemainders(int group, int column) => PlaceOfRemainders(group, column).Length > 0;

    /// <summary>Those of a chunk that has been opened, and so checked. Null if it has none.</summary>
    public int[]? ReadRemainders(int group, int column, Type type)
    {
        if (PlaceOfRemainders(group, column) is not (var start, > 0 and var length))
            return null;
        var packed = new byte[length];
        _handle.ReadExactly(packed, start);
        return Remainders.Unpack(packed, Stored.Groups[group].Rows, type);
    }

    /// <param name="read">Reads some of the file.</param>
    /// <param name="column">The column that it reads, if just one.</param>
    public T Guarded<T>(Func<T> read, string? column = null) => ReadErrors.Guarded(Path, read, column);

    public void Dispose()
    {
        if (_managed.IsValueCreated)
            _managed.Value.Dispose();
        Stored.Dispose();
        _stream.Dispose();
    }

    private int ChunkNumber(int group, int column) => (group * Stored.Columns.Count) + column;

    private (long Start, int Length) PlaceOfRemainders(int group, int column) =>
        _seal?.After(ChunkNumber(group, column), Stored.PageBytes(group, column)) ?? default;
}

internal readonly record struct FileStamp(long Length, DateTime Written);
