namespace SimRecorder;

/// <summary>
/// Finds the names above aligned columns. Any title may have as many words as there are columns, so it starts from the
/// rows.
/// </summary>
internal sealed class AlignedHeader(LayoutSample sample, CsvReadOptions options, CommentedHeader comments)
{
    /// <returns>The first row, if only a comment can name the columns.</returns>
    /// <exception cref="InvalidDataException">The line above the rows does not name them.</exception>
    public SampleRecord Find()
    {
        if (AlignedColumns.FirstRow(sample) is not { } first)
            return sample.Full[0];
        var above = sample.Records.FindAll(record => record.Line < first.Line && !record.IsRuler);
        while (above is [.., _, var odd] && IsRowWithWords(odd))
            (first, above) = (odd, above[..^1]);
        if (above.Count == 0)
            return first;

        var hasUnits = options.HasUnitsRow ?? (above is [.., var upper, var last] && AreNamesAndUnits(upper, last));
        var index = Math.Max(0, above.Count - (options.HeaderRows ?? 1) - (hasUnits ? 1 : 0));
        var commented = comments.Above(first);
        if (!CanName(above[index]))
            return commented is null ? throw NoNamesAbove(first, above[index]) : first;
        if (commented is not null && above[index].IsLikeTitle && !comments.Names(commented).IsLikeTitle)
            return first;
        var hasUpperHalf =
            options.HeaderRows is null && !hasUnits && index > 0 && IsUpperHalf(above[index - 1], above[index], sample);
        return above[hasUpperHalf ? index - 1 : index];
    }

    /// <summary>Whether a line may start the names that the next goes on with, and is not just a title.</summary>
    public static bool IsUpperHalf(SampleRecord upper, SampleRecord lower, LayoutSample sample)
    {
        const int fewestColumns = 3;
        var isAsWide = upper.Fields.Length == sample.FieldCount && sample.FieldCount >= fewestColumns;
        return isAsWide && upper.Line + 1 == lower.Line && upper.HasOnlyNames && !upper.IsProse && !upper.IsLikeTitle;
    }

    private bool AreNamesAndUnits(SampleRecord upper, SampleRecord lower) =>
        UnitsRow.Is(lower, sample) && (!lower.HasOnlyLetters || (CanName(upper) && !upper.IsLikeTitle));

    // As when Fortran writes stars for a number that does not fit.
    private bool IsRowWithWords(SampleRecord record) =>
        record.Fields.Length == sample.FieldCount && record.Kinds[sample.ValueColumns.IndexOf(true)] == CellKind.Value;

    // A row whose label has a space in it would split into as many parts as a header with spaces does.
    private bool CanName(SampleRecord record)
    {
        var names = comments.Names(record);
        var hasHeadings =
            names.HasValue && record.Fields.Length == sample.FieldCount && ValueHeadings.AreIn(record, sample);
        var isRow = names.HasValue && !hasHeadings;
        var isSetting =
            names.Fields.Any(text => text == "=" || text.EndsWith(':'))
            || 2 * names.Fields.Count(text => text.Contains('=')) > names.Fields.Length;
        return names.Fields.Length == sample.FieldCount && !isRow && !isSetting;
    }

    private InvalidDataException NoNamesAbove(SampleRecord first, SampleRecord above)
    {
        var rowNames =
            above.Fields.Length == sample.FieldCount - 1 ? "If each row starts with its name, set HasRowNames. " : "";
        return sample.Layout.Error(
            $"line {first.Line} starts {sample.FieldCount} columns with spaces between them, "
                + $"which line {above.Line} does not name. "
                + (above.HasValue ? "If that is a row, mend it. " : "")
                + "In CsvReadOptions, set HeaderLine to the line of the names, or to 0 with "
                + $"SkipLines = {first.Line - 1} if there is none. {rowNames}If the lines are one column, "
                + "set Separator to ','."
        );
    }
}
