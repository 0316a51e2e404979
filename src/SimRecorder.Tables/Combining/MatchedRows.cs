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

    // Each row stays with the keys that it belongs to, which are the steps of its path.
    private static IEnumerable<string> InOrder(List<List<RowKey>> keys)
    {
        Dictionary<string, List<string>> children = [];
        foreach (var own in keys)
        {
            var steps = own.SelectMany(key => key.Path.Prepend("").Zip(key.Path)).Distinct();
            foreach (var siblings in steps.GroupBy(step => step.First, step => step.Second))
                children[siblings.Key] = Interleaved(children.GetValueOrDefault(siblings.Key, []), siblings);
        }

        IEnumerable<string> Below(string parent) =>
            children.GetValueOrDefault(parent, []).SelectMany(key => Below(key).Prepend(key));
        return Below("").Where(keys.SelectMany(own => own).Select(key => key.Text).ToHashSet().Contains);
    }

    // A new key goes before the known one that follows it in its own table, as a row must before its total.
    private static List<string> Interleaved(List<string> known, IEnumerable<string> own)
    {
        var before = known.ToDictionary(key => key, _ => new List<string>());
        List<string> waiting = [];
        foreach (var key in own)
        {
            if (before.TryGetValue(key, out var preceding))
            {
                preceding.AddRange(waiting);
                waiting.Clear();
            }
            else
            {
                waiting.Add(key);
            }
        }

        return [.. known.SelectMany(key => before[key].Append(key)), .. waiting];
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

    // An indented row's path starts with that of the row that it belongs to.
    private static List<RowKey> Keys(TableParts table, int keyColumns, Range rows)
    {
        List<RowKey> keys = [];
        Stack<(double Indent, List<string> Path)> parents = [];
        var (start, count) = rows.GetOffsetAndLength(table.Rows.Count);
        foreach (var row in Enumerable.Range(start, count))
        {
            var cells = table.Rows[row];
            while (parents.Count > 0 && parents.Peek().Indent >= cells[0].Style.Indent)
                parents.Pop();
            List<string> path = parents.Count > 0 ? [.. parents.Peek().Path] : [];
            foreach (var cell in cells.Take(keyColumns))
                path.Add(path.LastOrDefault() + NameOf(cell) + Divider);
            parents.Push((cells[0].Style.Indent, path));
            keys.Add(new RowKey(path, row));
        }

        return keys;
    }

    /// <param name="Path">Its first key, then the first two together, and so on.</param>
    /// <param name="Row">Its place in its table.</param>
    private sealed record RowKey(List<string> Path, int Row)
    {
        public string Text => Path.LastOrDefault("");
    }
}
