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

        /// <param name="table">Its name.</param>
        /// <param name="recorded">Its columns as a file of its own would have them.</param>
        public TableColumns Of(string table, Schema recorded)
        {
            if (_lastByTable.TryGetValue(table, out var last) && AreSame(last.Recorded, recorded))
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

            var made = new TableColumns(
                recorded,
                [.. StoredMarks.Recorded(recorded).Columns.Select(ColumnShape.Of)],
                new Schema(columns)
            );
            return _lastByTable.AddOrUpdate(table, made, (_, other) =>
                AreSame(other.Recorded, recorded) ? other : made
            );
        }

        // Columns for marks are made anew for each run.
        private static bool AreSame(Schema left, Schema right) =>
            left == right
            || (
                StoredMarks.ColumnIn(left) is not null
                && left.Columns.Select(Traits).SequenceEqual(right.Columns.Select(Traits))
            );

        private static object Traits(SchemaColumn column) =>
            (
                column.Name,
                column.Type,
                column.IsNullable,
                column.Role,
                column.Label,
                string.Join('\n', column.Levels ?? []),
                string.Join('\n', column.Metadata)
            );
    }
}
