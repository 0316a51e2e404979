namespace SimRecorder;

internal static class OneOutcome
{
    /// <summary>The estimates of the outcome that is named, or of the only one.</summary>
    /// <exception cref="ArgumentException">It is unknown, or there are several and none is named.</exception>
    public static Recording Of(Recording estimates, SchemaColumn column, string? outcome)
    {
        string[] known = [.. estimates.Column<string>(column.Name).Distinct()];
        if (known.Length == 0)
        {
            throw new InvalidOperationException(
                "There are no estimates to plot. Check the filters, and that runs have finished."
            );
        }

        if (outcome is null && known.Length > 1)
        {
            var problem = $"There are estimates of {NameHints.List(known)}. Name the one to plot.";
            throw new ArgumentException(TerminalText.Escape(problem), nameof(outcome));
        }

        var chosen = outcome ?? known[0];
        if (!known.Contains(chosen))
            throw new ArgumentException(NameHints.Unknown("outcome", chosen, known), nameof(outcome));
        return estimates.Where<string>(column.Name, name => name == chosen);
    }
}
