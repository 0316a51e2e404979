namespace SimRecorder;

/// <summary>How Parquet is written. Immutable: change a setting with <c>options with { ... }</c>.</summary>
public sealed record ParquetWriteOptions
{
    private const int Mebibyte = 1 << 20;
    private const int Gibibyte = 1 << 30;
    private const int DefaultRowGroupBytes = 8 * Mebibyte;

    // The footer takes up to a kibibyte of memory for each column of each row group.
    private const int LeastBytesPerColumn = 2048;

    private readonly int? _rowGroupBytes;

    /// <summary>
    /// What to do when the file exists, or the folder has parts of ours: replace them, which is the default, or fail.
    /// </summary>
    public ExistingFile IfExists
    {
        get;
        init
        {
            if (value is not (ExistingFile.Replace or ExistingFile.Fail))
            {
                throw new ArgumentOutOfRangeException(
                    nameof(IfExists),
                    value,
                    "Parquet is not appended to. Choose Replace or Fail."
                );
            }

            field = value;
        }
    }

    /// <summary>
    /// The size of a row group before compression, which bounds the memory of writer and reader. At most 1 GiB. By
    /// default it is 8 MiB, or 2 KiB for each column if that is more.
    /// </summary>
    public int RowGroupBytes
    {
        get => _rowGroupBytes ?? DefaultRowGroupBytes;
        init
        {
            if (value is < 1 or > Gibibyte)
            {
                throw new ArgumentOutOfRangeException(
                    nameof(RowGroupBytes),
                    value,
                    "Pass a size from 1 byte to 1 GiB."
                );
            }

            _rowGroupBytes = value;
        }
    }

    /// <summary>In a folder, the size on disk at which a part is closed. 128 MiB by default.</summary>
    public long PartBytes
    {
        get;
        init
        {
            if (value <= 0)
                throw new ArgumentOutOfRangeException(nameof(PartBytes), value, "Pass a size greater than zero.");
            field = value;
        }
    } = 128 * Mebibyte;

    /// <summary>
    /// In a folder, how long after its first row a part is closed, which bounds what a crash loses. One minute by
    /// default.
    /// </summary>
    public TimeSpan PartAge
    {
        get;
        init
        {
            if (value <= TimeSpan.Zero)
                throw new ArgumentOutOfRangeException(nameof(PartAge), value, "Pass a time greater than zero.");
            field = value;
        }
    } = TimeSpan.FromMinutes(1);

    /// <summary>
    /// How many of a decimal's 38 digits follow the point for other programs, from 0 to 28. 18 by default. They see the
    /// value rounded to that, or a null if it is too large. SimRecorder reads it exactly.
    /// </summary>
    public int DecimalScale
    {
        get;
        init
        {
            if (value is < 0 or > 28)
                throw new ArgumentOutOfRangeException(nameof(DecimalScale), value, "Pass a scale from 0 to 28.");
            field = value;
        }
    } = 18;

    /// <summary>
    /// Whether each file is on the disk itself before it appears, so that it survives a power cut too. Off by default.
    /// </summary>
    public bool SyncToDisk { get; init; }

    internal TimeProvider WallClock { get; init; } = TimeProvider.System;

    internal int RowGroupBytesFor(Schema schema) =>
        _rowGroupBytes ?? (int)Math.Clamp((long)schema.Columns.Count * LeastBytesPerColumn, RowGroupBytes, Gibibyte);
}
