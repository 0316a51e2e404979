namespace SimRecorder;

internal static class WholeFile
{
    /// <summary>Writes beside the file and then takes its place, so that a failure leaves what was there.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        path = Path.GetFullPath(path);
        var target = RealPath.Of(path);
        FilePermissions.CheckMayReplace(target);
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        var draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using var stream = FilePermissions.CreateLike(draft, target);
            write(stream);
            Disk.Close(stream, sync: false);
            FileSwap.Replace(draft, target);
        }
        catch (Exception error) when (FileErrors.IsRefusal(error))
        {
            throw FileErrors.WriteRefused(path, error);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
