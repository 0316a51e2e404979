using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SimRecorder;

/// <summary>
/// Blocks of cells in a temporary file, from which any columns can be read without parsing the text again. Several
/// threads may use it. The file goes when this is collected, or the process ends.
/// </summary>
internal sealed class CellStore : IDisposable
{
    // Below this, parsing again takes less time than a temporary file is worth.
    private const int FewestBytes = 1 << 20;

    // Of the free space, and of the memory where the temporary folder is held in that.
    private const int ShareOfDisk = 4;
    private const int ShareOfMemory = 16;

    private readonly FileStream _file;
    private readonly SafeFileHandle _handle;
    private readonly long _mostBytes;
    private long _length;

    private CellStore(FileStream file, long mostBytes) =>
        (_file, _handle, _mostBytes) = (file, file.SafeFileHandle, mostBytes);

    /// <returns>Null if the file is short, or there is no room.</returns>
    public static CellStore? TryCreate(CsvContent content)
    {
        if (content.Fingerprint.Length < FewestBytes)
            return null;
        try
        {
            var room = RoomIn(new DriveInfo(Path.GetTempPath()));
            return content.Fingerprint.Length <= room ? new CellStore(CreateFile(), room) : null;
        }
        catch (Exception error) when (FileErrors.IsRefusal(error) || error is ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Stores the end of each column, and then the columns.</summary>
    /// <returns>Where the block is, or null if there is no room.</returns>
    public long? TryAdd(CellBlock block)
    {
        var ends = new byte[block.Columns.Length * sizeof(int)];
        var size = ends.Length;
        for (var field = 0; field < block.Columns.Length; field++)
        {
            size += block.Columns[field].Bytes.Length;
            MemoryMarshal.Write(ends.AsSpan(field * sizeof(int)), size);
        }

        var start = Interlocked.Add(ref _length, size) - size;
        if (start + size > _mostBytes)
            return null;
        try
        {
            RandomAccess.Write(_handle, [ends, .. block.Columns.Select(cells => cells.Bytes)], start);
            return start;
        }
        catch (Exception error) when (FileErrors.IsRefusal(error) || error is ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    /// <summary>Fills some columns of a block.</summary>
    public void Read(long start, IEnumerable<int> fields, CellBlock block)
    {
        var ends = new int[block.Columns.Length];
        _handle.ReadExactly(MemoryMarshal.AsBytes(ends.AsSpan()), start);
        foreach (var field in fields)
        {
            var from = field == 0 ? ends.Length * sizeof(int) : ends[field - 1];
            _handle.ReadExactly(block.Columns[field].Reset(ends[field] - from), start + from);
        }
    }

    public void Dispose() => _file.Dispose();

    private static long RoomIn(DriveInfo drive)
    {
        var onDisk = drive.AvailableFreeSpace / ShareOfDisk;
        var inMemory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / ShareOfMemory;
        return drive.DriveType == DriveType.Ram ? Math.Min(onDisk, inMemory) : onDisk;
    }

    // Only its owner may read it, and even a process that is killed leaves nothing behind.
    private static FileStream CreateFile()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, options);
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return file;
    }
}
