using System.Collections.Concurrent;

namespace SimRecorder;

/// <summary>
/// The columns of a table as a recorder gives them, as the manifest has them, and as they are stored.
/// </summary>
internal sealed record TableColumns(Schema Recorded, ColumnShape[] Shapes, Schema Stored)
{
    public bool HasDecimals { get; } = Stored.Columns.Any(column => column.Type == typeof(decimal));

    /// <summary>Thousands of small runs mostly have the very same schema, which is then checked once.</summary>
    public sealed class Cache(RunPlan plan)
    {
        private readonly ConcurrentDictionary<string, TableColumns> _lastByTable = [];

        public TableColumns Of(string table, Schema recorded)
        {
            if (_lastByTable.TryGetValue(table, out var last) && last.Recorded == recorded)
                return last;
            SchemaColumn[] columns = [.. plan.Schema.Columns, .. recorded.Columns];
            if (RunPlan.FirstClash(columns) is { } clash)
            {
                var message =
                    $"The table '{table}' has a column '{clash}' already, "
                    + "as each row starts with Run, Replicate, Seed and the parameters. "
                    + "Leave the recorded one out, or give either another name.";
                throw new InvalidOperationException(TerminalText.Escape(message));
            }

            var made = new TableColumns(recorded, [.. recorded.Columns.Select(ColumnShape.Of)], new Schema(columns));
            return _lastByTable.AddOrUpdate(table, made, (_, other) => other.Recorded == recorded ? other : made);
        }
    }
}
