namespace SimRecorder;

/// <summary>Finds the marks of a file that has lost its metadata, as a CSV file does without its sidecar.</summary>
internal static class BareMarks
{
    /// <summary>
    /// The file's columns, with two known for ours if they have our names, and cells that agree in each row as
    /// ours do. Without a single mark, they may as well be a user's.
    /// </summary>
    public static Schema Described(RecordingSource file)
    {
        if (
            file.Schema.Columns.Count <= 2
            || StoredMarks.ColumnIn(file.Schema) is not null
            || StoredMarks.LookalikesIn(file.Schema.Columns.Select(column => column.Name)) is not { } names
            || (file.Schema[names.Present].Type, file.Schema[names.Mark].Type) != (typeof(bool), typeof(string))
        )
        {
            return file.Schema;
        }

        var (present, mark) = (file.Schema[names.Present], file.Schema[names.Mark]);
        var hasMarks = false;
        foreach (var batch in file.ReadBatches(new Schema(present, mark)))
        {
            for (var row = 0; row < batch.RowCount; row++)
            {
                var found = StoredMarks.Named(batch.GetValue(row, 1) as string);
                if (found is null || !found.Value.HasValues().Equals(batch.GetValue(row, 0)))
                    return file.Schema;
                hasMarks |= found != Mark.None;
            }
        }

        return hasMarks ? StoredMarks.WithBareMarks(file.Schema, present, mark) : file.Schema;
    }
}
