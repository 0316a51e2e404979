namespace SimRecorder;

/// <summary>What one cell says of its row's place in a file.</summary>
internal enum CellKind
{
    /// <summary>It is empty, or stands for a missing value, or could be either of the others.</summary>
    Nothing,

    /// <summary>A number or a date.</summary>
    Value,
    Name,
}

internal static class CellKinds
{
    public static CellKind Of(ReadOnlySpan<char> text, MissingValues missing)
    {
        text = text.Trim();
        if (NumberSpelling.IsNumber(text) || DateSpelling.Of(text) is not null)
            return CellKind.Value;
        var saysNothing = text.IsEmpty || missing.Contains(text) || DoubtfulNumber.Of(text) is not null;
        return saysNothing ? CellKind.Nothing : CellKind.Name;
    }
}
