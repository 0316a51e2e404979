using System.Globalization;

namespace SimRecorder;

/// <summary>The cell that left a column of a file no type but text.</summary>
/// <param name="Column">The column's name.</param>
/// <param name="Line">The line on which the cell's row starts, counted from 1.</param>
/// <param name="Cell">Its text, or the first 200 characters of that.</param>
public sealed record CsvTextCause(string Column, long Line, string Cell)
{
    private const int WidestCell = 60;

    /// <summary>Such as <c>Dose: '5 mg' on line 7</c>.</summary>
    public override string ToString() => $"{TerminalText.Escape(Column)}: {Describe(Cell, Line)}";

    internal static string Describe(string cell, long line) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"'{TerminalText.Truncate(TerminalText.Escape(cell), WidestCell)}' on line {line}"
        );
}
