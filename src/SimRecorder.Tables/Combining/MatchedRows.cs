namespace SimRecorder.Tables;

/// <summary>Finds the rows of several tables that have the same name.</summary>
internal static class MatchedRows
{
    private const char Divider = '\u001F';

    /// <summary>For each row of the result, its row in each table, or -1.</summary>
    /// <param name="tables">The tables.</param>
    /// <param name="keyColumns">How many of their columns name a row.</param>
    /// <param name="rowsOf">Which of a table's rows to match.</param>
    public static List<int[]> Of(List<NamedTable> tables, int keyColumns, Func<NamedTable, Range> rowsOf)
    {
        var keys = tables.ConvertAll(table => Keys(table.Parts, keyColumns, rowsOf(table)));
        if (keys.TrueForAll(own => own.Select(key => key.Text).SequenceEqual(keys[0].Select(key => key.Text))))
            return [.. keys[0].Select((_, place) => keys.ConvertAll(own => own[place].Row).ToArray())];
        if (keyColumns == 0)
            throw Refusal("The tables differ in their number of rows, and no column names the rows. Give each a Stub.");

        var rowsByKey = keys.Select(RowsByKey).ToList();
        return
        [
            .. InOrder(keys).Select(key => rowsByKey.ConvertAll(rows => rows.GetValueOrDefault(key, -1)).ToArray()),
        ];
    }

    // Rows keep the order in which they first appear, but each stays with the row that it belongs to.
    private static IEnumerable<string> InOrder(List<List<RowKey>> keys)
    {
        var byParent = keys.SelectMany(own => own)
            .DistinctBy(key => key.Text)
            .ToLookup(key => key.Parent, key => key.Text);
        IEnumerable<string> Below(string parent) => byParent[parent].SelectMany(key => Below(key).Prepend(key));
        return Below("");
    }

    private static ArgumentException Refusal(string message) => new(TerminalText.Escape(message));

    private static Dictionary<string, int> RowsByKey(List<RowKey> keys, int table)
    {
        if (keys.CountBy(key => key.Text).FirstOrDefault(count => count.Value > 1).Key is not { } repeated)
            return keys.ToDictionary(key => key.Text, key => key.Row);
        var name = repeated.Replace(Divider, ' ').Trim();
        throw Refusal(
            $"Table {table + 1} has several rows called '{name}', and the others have different rows. "
                + "Give each row a name of its own, or give all tables the same rows."
        );
    }

    // Each table has shortened its keys by itself, so two may look alike that are not.
    private static string NameOf(Cell cell)
    {
        if (cell.Content is ExactNumber { Key: double key })
            return Content.Of(KeyNumbers.Sure(key)).ToExactText();
        return cell.Style.UnseenKey ?? cell.Content.ToExactText();
    }

    // An indented row's name starts with that of the row that it belongs to.
    private static List<RowKey> Keys(TableParts table, int keyColumns, Range rows)
    {
        List<RowKey> keys = [];
        Stack<(double Indent, string Text)> parents = [];
        var (start, count) = rows.GetOffsetAndLength(table.Rows.Count);
        foreach (var row in Enumerable.Range(start, count))
        {
            var cells = table.Rows[row];
            while (parents.Count > 0 && parents.Peek().Indent >= cells[0].Style.Indent)
                parents.Pop();
            var own = string.Concat(cells.Take(keyColumns).Select(cell => NameOf(cell) + Divider));
            var parent = parents.Count > 0 ? parents.Peek().Text : "";
            parents.Push((cells[0].Style.Indent, parent + own));
            keys.Add(new RowKey(parent + own, parent, row));
        }

        return keys;
    }

    private sealed record RowKey(string Text, string Parent, int Row);
}
