namespace SimRecorder;

/// <summary>Refuses a row whose time and key have been seen.</summary>
internal sealed class DuplicateGuard(Schema schema)
{
    private readonly KeyIndex _seen = new(schema, schema.RowIdentity);

    /// <summary>Checks the last row written to the target, and takes it back if it is a repeat.</summary>
    public void CheckLastRow(ProjectionTarget target)
    {
        var slot = _seen.GetOrAdd(target.Rows, target.Row - 1, out var added);
        if (added) return;
        target.Row--;
        var identity = string.Join(", ", _seen.Keys.Columns.Select(column => $"{column.Column.Name} = {column.Format(slot) ?? "null"}"));
        throw new InvalidOperationException(TerminalText.Escape(
            $"A row with {identity} has been recorded already. Record each object once per time, add a WithKey that tells the rows apart, or choose another OnDuplicate."));
    }
}
