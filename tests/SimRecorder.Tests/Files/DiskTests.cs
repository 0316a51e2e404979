using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SimRecorder.Tests;

internal sealed class DiskTests : FileTest
{
    [Test]
    [Platform(Exclude = "Win")]
    public void A_closed_file_can_be_read_while_a_starting_process_still_shares_its_descriptor()
    {
        using var file = File.Create(PathOf("file"));
        using var ofChild = new SafeFileHandle(Duplicate((int)file.SafeFileHandle.DangerousGetHandle()), true);
        file.Write("whole"u8);
        Disk.Close(file, sync: true);
        Assert.That(File.ReadAllText(PathOf("file")), Is.EqualTo("whole"));
    }

    [DllImport("libc", EntryPoint = "dup")]
    private static extern int Duplicate(int descriptor);
}
