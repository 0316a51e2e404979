using SimRecorder;

if (args is not [var path])
{
    Console.Error.WriteLine("Usage: Summarize <CSV file, Parquet file or Parquet folder>");
    return 2;
}

try
{
    var isParquet = Directory.Exists(path) || path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase);
    var data = isParquet ? ParquetRecording.Open(path) : CsvRecording.Open(path);
    Console.WriteLine($"{data.Schema}\n\n{data}");
    if (!data.IsComplete) Console.WriteLine("The recording was not closed in order, so its last rows may be missing.");
    return 0;
}
catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException or ArgumentException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
