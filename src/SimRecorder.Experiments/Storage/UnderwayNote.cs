using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using Microsoft.Win32.SafeHandles;
using static System.FormattableString;

namespace SimRecorder;

/// <summary>What a process last said of itself.</summary>
internal enum ProcessState
{
    Running,

    /// <summary>The user or the cluster has stopped it, for which no run is to blame.</summary>
    Stopped,

    /// <summary>It has called <see cref="Environment.Exit"/>, or has an unhandled exception.</summary>
    Exiting,
}

/// <summary>A note that a process has left, or is still keeping.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Runs">Those that were under way when it was last written, and have not thrown since.</param>
/// <param name="WasAlone">Whether only one was.</param>
/// <param name="State">That of the process then.</param>
/// <param name="HasEnded">Whether nobody keeps it any longer.</param>
internal sealed record LeftNote(string Path, RunId[] Runs, bool WasAlone, ProcessState State, bool HasEnded)
{
    public bool HasDied => HasEnded && State != ProcessState.Stopped;
}

/// <summary>
/// A file with the runs that one process has under way, a line for each thread. It is all that tells of a run that
/// kills its process. A line is written in place and never synced, which takes a microsecond.
/// </summary>
internal sealed class UnderwayNote : IDisposable
{
    private const int HeadBytes = 384;
    private const int LineBytes = 32;

    // Another machine's processes cannot be asked whether they are alive, so each touches its note.
    private static readonly TimeSpan TouchEvery = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan DeadAfter = TimeSpan.FromMinutes(2);
    private static readonly string ThisProcess = $"{Guid.NewGuid():N}";

    private readonly string _path;
    private readonly SafeFileHandle _file;
    private long _touchedAt;

    public UnderwayNote(ExperimentFolder folder)
    {
        folder.Check();
        _path = Path.Combine(folder.Underway, $"{Guid.NewGuid():N}");
        try
        {
            Directory.CreateDirectory(folder.Underway);
            _file = File.OpenHandle(_path, FileMode.CreateNew, FileAccess.Write, SharedFile.WithWriters);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            throw FileErrors.CannotWrite(folder.Path, error.Message, "Choose a folder that you may write", error);
        }

        WriteHead(ProcessState.Running);
    }

    public static List<LeftNote> ReadAll(ExperimentFolder folder) =>
        Directory.Exists(folder.Underway)
            ? [.. Directory.GetFiles(folder.Underway).Select(path => TryRead(folder, path)).OfType<LeftNote>()]
            : [];

    public static void Delete(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            // It says nothing about a run that has finished.
        }
    }

    public void Set(int thread, RunId? run) => Write($"{run}", HeadBytes + ((long)thread * LineBytes), LineBytes);

    public void WriteHead(ProcessState state)
    {
        _touchedAt = Stopwatch.GetTimestamp();

        Write(Invariant($"{state} {Environment.ProcessId} {ThisProcess} {Environment.MachineName}"), 0, HeadBytes);
    }

    /// <summary>
    /// Also takes back a stop that the process has outlived, as it does if it handles a signal itself.
    /// </summary>
    public void TouchIfDue()
    {
        if (Stopwatch.GetElapsedTime(_touchedAt) >= TouchEvery)
            WriteHead(ProcessState.Running);
    }

    /// <summary>Leaves it for the next process, which then does these runs last: one may hang.</summary>
    public void Leave()
    {
        WriteHead(ProcessState.Stopped);
        _file.Dispose();
    }

    public void Dispose()
    {
        _file.Dispose();
        Delete(_path);
    }

    private static LeftNote? TryRead(ExperimentFolder folder, string path)
    {
        try
        {
            using var reader = new StreamReader(SharedFile.OpenRead(path));
            var head = (reader.ReadLine() ?? "").TrimEnd().Split(' ', 4);
            if (
                head is not [var said, var id, var process, var machine]
                || !Enum.TryParse(said, out ProcessState state)
                || !int.TryParse(id, CultureInfo.InvariantCulture, out var processId)
            )
            {
                return null;
            }

            RunId[] runs = [.. reader.ReadToEnd().Split(['\n', ' ', '\0']).Select(RunId.Parse).OfType<RunId>()];
            var written = File.GetLastWriteTimeUtc(path);
            var isAlive =
                machine == Environment.MachineName
                    ? process == ThisProcess || IsAnotherAlive(processId, written)
                    : DateTime.UtcNow - written < DeadAfter;
            var unsettled = Array.FindAll(runs, run => Directory.GetLastWriteTimeUtc(folder.FailedRun(run)) <= written);
            return new LeftNote(
                path,
                unsettled,
                runs.Length == 1,
                state,
                HasEnded: state != ProcessState.Running || !isAlive
            );
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            // Its process has just ended in order.
            return null;
        }
    }

    // A process that has started since has only been given the same id.
    private static bool IsAnotherAlive(int processId, DateTime written)
    {
        try
        {
            using var process = Process.GetProcessById(processId);
            return processId != Environment.ProcessId && process.StartTime.ToUniversalTime() < written + TouchEvery;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return false;
        }
    }

    private void Write(string text, long offset, int width)
    {
        Span<byte> line = stackalloc byte[width];
        line.Fill((byte)' ');
        Encoding.UTF8.TryGetBytes(text, line[..^1], out _);
        line[^1] = (byte)'\n';
        try
        {
            RandomAccess.Write(_file, line, offset);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error) || error is ObjectDisposedException)
        {
            // A full disk is reported by what stores the runs. A run that was left behind may end at any time.
        }
    }
}
