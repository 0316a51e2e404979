using SimRecorder.Tables;

namespace SimRecorder.Tests.Child;

/// <summary>Writes a small table in the form that a path's ending asks for.</summary>
public static class AnyOutput
{
    public static void Write(string path, int value)
    {
        var extension = Path.GetExtension(path);
        if (extension is ".md" or ".xlsx")
        {
            var table = Recording.From([value]).Style().Build();
            if (extension == ".md")
                table.Save(path);
            else
                table.SaveXlsx(path);
            return;
        }

        var setup = Recorder.For<int>();
        setup = extension switch
        {
            ".parquet" => setup.WriteToParquet(path),
            "" => setup.WriteToParquetFolder(path),
            _ => setup.WriteToCsv(path),
        };
        using var recorder = setup.Build();
        recorder.Record(value);
    }
}
