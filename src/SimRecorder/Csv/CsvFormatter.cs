using CsvHelper;

namespace SimRecorder;

/// <summary>Formats rows as CSV into a buffer of its own, so that only whole rows ever reach a file.</summary>
internal sealed class CsvFormatter : IDisposable
{
    private readonly MemoryStream _bytes = new();
    private readonly CsvWriter _writer;
    private readonly FieldWriter[] _fields;
    private readonly Schema _schema;
    private readonly CsvOptions _options;

    public CsvFormatter(Schema schema, CsvOptions options)
    {
        (_schema, _options) = (schema, options);
        _writer = CsvWriter.Create(_bytes, new CsvWriterOptions { Separator = options.Separator, NewLine = "\n", BufferSize = 16 << 10 }, leaveOpen: true);
        _fields = [.. schema.Columns.Select(column => FieldWriter.For(column, options))];
    }

    /// <summary>What was formatted last.</summary>
    public ReadOnlySpan<byte> Bytes => _bytes.GetBuffer().AsSpan(0, (int)_bytes.Length);

    public void FormatHeader()
    {
        _bytes.SetLength(0);
        foreach (var column in _schema.Columns) FieldWriter.WriteText(_writer, column.Name, _options.GuardFormulas);
        _writer.EndRecord();
        _writer.Flush();
    }

    public void FormatRows(RowBuffer rows, int start, int end)
    {
        _bytes.SetLength(0);
        var (writer, fields) = (_writer, _fields);
        for (var i = 0; i < fields.Length; i++) fields[i].Bind(rows.Columns[i]);
        var loneText = rows.Columns is [TextBuffer text] ? text : null;
        for (var row = start; row < end; row++)
        {
            if (loneText?.IsNull(row) == true)
            {
                // CsvHelper would quote a row's only field, which in a text column means empty text.
                writer.Flush();
                _bytes.WriteByte((byte)'\n');
                continue;
            }

            foreach (var field in fields) field.Write(writer, row);
            writer.EndRecord();
        }

        writer.Flush();
    }

    public void Dispose()
    {
        _writer.Dispose();
        _bytes.Dispose();
    }
}
