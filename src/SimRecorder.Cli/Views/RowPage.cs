using System.Globalization;

namespace SimRecorder.Cli;

/// <summary>Some rows of a table, as text.</summary>
/// <param name="Title">Says which they are.</param>
/// <param name="Start">How many come before them.</param>
/// <param name="Columns">Their names, and whether each has numbers.</param>
/// <param name="Rows">With null for a null cell.</param>
internal sealed record RowPage(string Title, long Start, List<RowPage.Heading> Columns, List<string?[]> Rows)
    : Chart("table", Title)
{
    private const int MostRows = 50;
    private const int MostColumns = 40;
    private const string LastPage = "last";

    // An escaped one takes up to seven bytes of a reply.
    private const int MostCharacters = 120_000;

    private static readonly ColumnField FirstColumn = new("first", "First column");

    /// <param name="form">Gets the controls for paging.</param>
    /// <param name="table">All the rows.</param>
    /// <param name="noun">What one is called.</param>
    public static Picture Of(Form form, Query table, string noun)
    {
        var columns = table.Schema.Columns;
        if (columns.Count > MostColumns)
        {
            var skipped = table.Schema.IndexOf(form.Column(FirstColumn, table.Schema, columns[0])!.Name);
            table = table.Select(columns.Skip(skipped).Take(MostColumns).Select(column => column.Name));
            form.Notes.Add($"Up to {MostColumns} of the {Words.Count(columns.Count, "column")} are shown at once.");
        }

        var total = table.Data.RowCount;
        var start = ChooseStart(form, total, noun);
        var page = table.Slice(start, MostRows);
        var longest = MostCharacters / (MostRows * page.Schema.Columns.Count);
        var rows = page
            .Data.Texts()
            .Select(row => Array.ConvertAll(row, cell => cell is null ? null : Fit(cell, longest)))
            .ToList();
        var (first, last) = (Words.Number(start + 1), Words.Number(start + rows.Count));
        var title =
            total == 0 ? $"No {noun.ToLowerInvariant()}s" : $"{noun}s {first} to {last} of {Words.Number(total)}";
        var headings = page.Schema.Columns.Select(column => new Heading(Choice.Of(column.Name).Text, column.IsNumeric));
        return new(new RowPage(title, start, [.. headings], rows), page);
    }

    // The address counts from 1, as the page does.
    private static long ChooseStart(Form form, long total, string noun)
    {
        var asked = form.Settings["start"];
        var lastStart = Math.Max(1, total - MostRows + 1);
        var number = long.TryParse(asked, NumberStyles.Number, CultureInfo.InvariantCulture, out var typed) ? typed : 1;
        var start = asked == LastPage || number > total ? lastStart : Math.Max(1, number);
        var (before, after) = (start > 1, start + MostRows <= total);
        Choice[] moves =
        [
            new(before ? "1" : "", "First"),
            new(before ? $"{Math.Max(1, start - MostRows)}" : "", "Previous"),
            new(after ? $"{start + MostRows}" : "", "Next"),
            new(asked == LastPage ? "" : LastPage, "Last"),
        ];
        form.Controls.Add(
            new(Panel.Chart, ControlKind.Pager, "start", $"From {noun.ToLowerInvariant()}", $"{start}")
            {
                Choices = moves,
            }
        );
        return start - 1;
    }

    private static string Fit(string cell, int longest) =>
        TerminalText.Escape(cell.Length <= longest ? cell : cell[..longest] + "…");

    internal sealed record Heading(string Name, bool IsNumber);
}
