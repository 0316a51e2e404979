namespace SimRecorder.Tests;

internal enum ParquetReaderKind
{
    Native,
    Managed,
}

internal static class ParquetReaders
{
    /// <summary>Opens a table and reads all of it with one of the two readers.</summary>
    public static List<string> Lines(this ParquetReaderKind reader, string path, params string[] columns)
    {
        OpenFile.AvoidsNative = reader == ParquetReaderKind.Managed;
        try
        {
            return ParquetRecording.Open(path, columns).Lines();
        }
        finally
        {
            OpenFile.AvoidsNative = false;
        }
    }
}
