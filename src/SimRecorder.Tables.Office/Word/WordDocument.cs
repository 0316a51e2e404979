using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace SimRecorder.Tables;

/// <summary>Puts tables on A4 pages. Lengths are in twentieths of a point.</summary>
internal sealed class WordDocument
{
    private const int ShortSide = 11906;
    private const int LongSide = 16838;
    private const int Margin = 1440;
    private const string FontHalfPoints = "20";

    private readonly List<(WordTable Table, bool IsTurned)> _tables = [];

    /// <exception cref="InvalidOperationException">A table is too large for Word.</exception>
    public WordDocument(List<TableLayout> layouts)
    {
        var number = 0;
        foreach (var layout in layouts)
        {
            var fit = WordTable.FitOf(layout);
            var isTurned =
                layout.Options.Landscape || WordUnits.Twentieths(fit.NaturalWidth) > TextArea(isTurned: false).Width;
            var (width, height) = TextArea(isTurned);
            number += layout.Label is null ? 0 : 1;
            foreach (var panel in fit.Panels(WordUnits.Points(width)))
                _tables.Add((new WordTable(panel, width, height, number), isTurned));
        }
    }

    public static (int Width, int Height) TextArea(bool isTurned)
    {
        var (across, down) = isTurned ? (LongSide, ShortSide) : (ShortSide, LongSide);
        return (across - (2 * Margin), down - (2 * Margin));
    }

    public void Write(Stream stream)
    {
        using var package = new OfficePackage(stream);
        package.WritePart("/word/styles.xml", "wordprocessingml.styles", writer => writer.WriteElement(DefaultFont()));
        package.WritePart("/word/settings.xml", "wordprocessingml.settings", writer =>
            writer.WriteElement(CurrentMode())
        );
        package.WriteMain("/word/document.xml", "wordprocessingml.document.main", WriteDocument);
    }

    private void WriteDocument(OpenXmlWriter writer)
    {
        writer.WriteStartElement(new Document());
        writer.WriteStartElement(new Body());
        foreach (var (index, (table, isTurned)) in _tables.Index())
        {
            writer.WriteStartElement(new W.Table());
            foreach (var child in table.Children())
                writer.WriteElement(child);
            writer.WriteEndElement();

            // Word joins tables that have no paragraph between them. It also ends a section.
            var endsSection = index + 1 < _tables.Count && _tables[index + 1].IsTurned != isTurned;
            writer.WriteElement(
                endsSection ? new Paragraph(new ParagraphProperties(Section(isTurned))) : new Paragraph()
            );
        }

        writer.WriteElement(Section(_tables[^1].IsTurned));
        writer.WriteEndElement();
        writer.WriteEndElement();
    }

    private static SectionProperties Section(bool isTurned) => new(isTurned ? Landscape() : Portrait(), Margins());

    private static PageSize Portrait() => new() { Width = ShortSide, Height = LongSide };

    private static PageSize Landscape() =>
        new()
        {
            Width = LongSide,
            Height = ShortSide,
            Orient = PageOrientationValues.Landscape,
        };

    private static PageMargin Margins() =>
        new()
        {
            Top = Margin,
            Bottom = Margin,
            Left = Margin,
            Right = Margin,
            Header = Margin / 2,
            Footer = Margin / 2,
            Gutter = 0,
        };

    private static Styles DefaultFont()
    {
        var font = new RunPropertiesBaseStyle(
            new RunFonts { Ascii = "Calibri", HighAnsi = "Calibri" },
            new FontSize { Val = FontHalfPoints }
        );
        return new Styles(new DocDefaults(new RunPropertiesDefault(font)));
    }

    // Without this, Word opens the file in compatibility mode.
    private static Settings CurrentMode()
    {
        var mode = new CompatibilitySetting
        {
            Name = CompatSettingNameValues.CompatibilityMode,
            Uri = "http://schemas.microsoft.com/office/word",
            Val = "15",
        };
        return new Settings(new Compatibility(mode));
    }
}
