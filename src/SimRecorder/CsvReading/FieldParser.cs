namespace SimRecorder;

/// <summary>Turns one field, as we write it, into one cell.</summary>
internal abstract class FieldParser
{
    public static FieldParser Exact(SchemaColumn column, bool undoGuard) =>
        column.Type switch
        {
            var type when type == typeof(string) => new Text(undoGuard),
            var type when type == typeof(int) => new SpelledNumber<int>(),
            var type when type == typeof(long) => new SpelledNumber<long>(),
            var type when type == typeof(double) => new SpelledNumber<double>(),
            _ => new Spelled(),
        };

    /// <summary>Fills a row from a record.</summary>
    /// <returns>Null, or the first column whose field is not of its type.</returns>
    public static int? ReadAll((int Field, FieldParser Parser)[] wanted, CsvRecords records, RowBuffer target, int row)
    {
        var columns = target.Columns;
        for (var i = 0; i < wanted.Length; i++)
        {
            if (!wanted[i].Parser.TryRead(records, wanted[i].Field, columns[i], row))
                return i;
        }

        return null;
    }

    public abstract bool TryRead(CsvRecords records, int field, ColumnBuffer target, int row);

    private static bool TrySetNull(ColumnBuffer target, int row)
    {
        target.Fill(ScalarValue.Null, row, 1);
        return target.Nulls is not null;
    }

    private class Spelled : FieldParser
    {
        public override bool TryRead(CsvRecords records, int field, ColumnBuffer target, int row)
        {
            var text = records.Chars(field);
            target.Nulls?[row] = false;
            return text.IsEmpty ? TrySetNull(target, row) : target.Column.Scalar.TryParse(text, target, row);
        }
    }

    // The commonest numbers are read straight from their bytes, which is much faster.
    private sealed class SpelledNumber<T> : Spelled
        where T : struct, ISpanParsable<T>
    {
        public override bool TryRead(CsvRecords records, int field, ColumnBuffer target, int row)
        {
            if (!records.TryParse(field, out target.As<T>()[row]))
                return base.TryRead(records, field, target, row);
            target.Nulls?[row] = false;
            return true;
        }
    }

    private sealed class Text(bool undoGuard) : FieldParser
    {
        public override bool TryRead(CsvRecords records, int field, ColumnBuffer target, int row)
        {
            var text = records.Text(field);
            if (text.Length == 0 && !records.IsQuoted(field))
                target.As<string?>()[row] = null;
            else
                target.As<string?>()[row] = undoGuard ? FormulaGuard.Undo(text) : text;
            return true;
        }
    }
}
