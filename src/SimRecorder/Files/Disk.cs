using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SimRecorder;

/// <summary>
/// Puts what was written on the disk itself, or says why not. On Unix, .NET drops the errors of <c>fsync</c> and
/// <c>close</c>, which is where a network file system reports a full quota.
/// </summary>
internal static class Disk
{
    private const string ThisProcess = "this process";
    private const int Interrupted = 4;
    private const int InvalidArgument = 22;
    private const int ReadOnly = 0;

    private static readonly int Unsupported = OperatingSystem.IsLinux() ? 95 : 45;

    // A cluster may load a library before libc that serves its file system, and .NET's own calls then go to that.
    static Disk() =>
        NativeLibrary.SetDllImportResolver(typeof(Disk).Assembly, (name, _, _) =>
            name == ThisProcess ? NativeLibrary.GetMainProgramHandle() : 0
        );

    /// <param name="file">The file.</param>
    /// <param name="sync">Whether to wait for the disk itself.</param>
    public static void Flush(FileStream file, bool sync)
    {
        if (sync && !OperatingSystem.IsWindows())
        {
            file.Flush();
            Sync(file.SafeFileHandle, file.Name);
        }

        // On macOS, this also empties the drive's own cache.
        file.Flush(flushToDisk: sync && !OperatingSystem.IsLinux());
    }

    /// <inheritdoc cref="Flush"/>
    public static void Close(FileStream file, bool sync)
    {
        using (file)
        {
            Flush(file, sync);
            if (OperatingSystem.IsWindows())
                return;
            var handle = file.SafeFileHandle;
            LockFile.Unlock(handle);
            handle.SetHandleAsInvalid();
            if (CloseFile((int)handle.DangerousGetHandle()) != 0 && Marshal.GetLastPInvokeError() != Interrupted)
                throw LastError(file.Name);
        }
    }

    /// <summary>Makes the names in a folder outlast a power cut. Windows has no such call.</summary>
    public static void SyncFolder(string path)
    {
        if (OperatingSystem.IsWindows())
            return;
        var descriptor = Open(Encoding.UTF8.GetBytes(path + '\0'), ReadOnly);
        if (descriptor < 0)
            throw LastError(path);
        using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
        Sync(folder, path);
    }

    private static void Sync(SafeFileHandle file, string path)
    {
        while (SyncFile((int)file.DangerousGetHandle()) != 0)
        {
            // A pipe cannot be synced, nor can a folder on some file systems.
            var error = Marshal.GetLastPInvokeError();
            if (error == InvalidArgument || error == Unsupported)
                return;
            if (error != Interrupted)
                throw LastError(path);
        }
    }

    private static IOException LastError(string path) =>
        new($"{Marshal.GetLastPInvokeErrorMessage()} : '{path}'", Marshal.GetLastPInvokeError());

    [DllImport(ThisProcess, EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);

    [DllImport(ThisProcess, EntryPoint = "fsync", SetLastError = true)]
    private static extern int SyncFile(int descriptor);

    [DllImport(ThisProcess, EntryPoint = "close", SetLastError = true)]
    private static extern int CloseFile(int descriptor);
}
