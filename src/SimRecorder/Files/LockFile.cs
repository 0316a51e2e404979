using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SimRecorder;

/// <summary>
/// An empty file that one holder at a time has locked. The system drops the lock of a process that dies, so a file
/// that is left behind stands in nobody's way.
/// </summary>
/// <remarks>
/// On Unix it calls <c>flock</c> itself: .NET's own locks can be switched off, and some are skipped on NFS.
/// </remarks>
internal sealed class LockFile : IDisposable
{
    private const int Shared = 1;
    private const int Exclusive = 2;
    private const int WithoutWaiting = 4;
    private const int Unlocked = 8;
    private const int SharingViolation = unchecked((int)0x80070020);

    private static readonly int WouldBlock = OperatingSystem.IsLinux() || OperatingSystem.IsAndroid() ? 11 : 35;

    private readonly string _path;
    private readonly SafeFileHandle _handle;

    private LockFile(string path, SafeFileHandle handle)
    {
        _path = path;
        _handle = handle;
    }

    /// <param name="path">The lock file.</param>
    /// <param name="taken">Null if the folder takes no new file. The file to be guarded may still be writable.</param>
    /// <returns>False if another has it.</returns>
    public static bool TryTake(string path, out LockFile? taken)
    {
        taken = null;
        SafeFileHandle handle;
        try
        {
            var share = OperatingSystem.IsWindows() ? FileShare.Read : FileShare.None;
            handle = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, share);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            return error.HResult != WouldBlock && error.HResult != SharingViolation;
        }

        // Once won, a shared lock keeps rivals out just as well, and lets a program copy the folder.
        var isWon = OperatingSystem.IsWindows() || (TryLock(handle, Exclusive) && TryLock(handle, Shared));
        if (!isWon || WasDeleted(handle, path))
        {
            handle.Dispose();
            return false;
        }

        taken = new LockFile(path, handle);
        return true;
    }

    /// <summary>
    /// Drops the lock that .NET takes on a file that it opens on Unix. Closing alone leaves that to any process which
    /// is just being started, and shares the descriptor.
    /// </summary>
    public static void Unlock(SafeFileHandle handle) => TryLock(handle, Unlocked);

    public void Dispose()
    {
        using var handle = _handle;
        try
        {
            if (OperatingSystem.IsWindows())
            {
                handle.Dispose();
                File.Delete(_path);
                return;
            }

            // A rival may have opened the file already, and would then win a lock that nobody else can find.
            File.Delete(_path);
            RandomAccess.SetLength(handle, 1);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            // The next holder will delete it.
        }
    }

    // A holder marks the file after deleting it, so a marked file that still has its name is none of ours.
    private static bool WasDeleted(SafeFileHandle handle, string path) =>
        RandomAccess.GetLength(handle) > 0 && new FileInfo(path) is not { Exists: true, Length: > 0 };

    // Any other failure means that the file system has no locks, which is no reason to refuse the run.
    private static bool TryLock(SafeFileHandle handle, int kind) =>
        Flock((int)handle.DangerousGetHandle(), kind | WithoutWaiting) == 0
        || Marshal.GetLastPInvokeError() != WouldBlock;

    [DllImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static extern int Flock(int descriptor, int operation);
}
