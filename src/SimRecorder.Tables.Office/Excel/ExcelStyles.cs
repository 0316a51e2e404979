using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Spreadsheet;

namespace SimRecorder.Tables;

/// <summary>Numbers the distinct looks of a workbook.</summary>
internal sealed class ExcelStyles
{
    public const string FontFamily = "Calibri";
    public const double TextSize = 11;

    // Excel allows 65,430 each of cell formats, fonts and fills, and has taken up to two of them.
    private const int MaxLooks = 65_428;
    private const uint MaxIndent = 250;

    private readonly Dictionary<ExcelLook, uint> _looks = [];
    private readonly Dictionary<string, uint> _fontIds = [];
    private readonly Dictionary<string, uint> _fillIds = [];
    private readonly Dictionary<string, uint> _borderIds = [];
    private readonly Fonts _fonts = new(new Font(new FontSize { Val = TextSize }, new FontName { Val = FontFamily }));

    // Excel reserves the first two fills.
    private readonly Fills _fills = new(
        new Fill(new PatternFill { PatternType = PatternValues.None }),
        new Fill(new PatternFill { PatternType = PatternValues.Gray125 })
    );
    private readonly Borders _borders = new(new Border());
    private readonly ExcelNumberFormats _formats = new();
    private readonly CellFormats _cells = new(new CellFormat());

    /// <summary>The parts of a font, which a whole cell and a run within one share.</summary>
    public static IEnumerable<OpenXmlElement> FontParts(TextRun run, double size)
    {
        if (run.Bold)
            yield return new Bold();
        if (run.Italic)
            yield return new Italic();
        if (run.Underline)
            yield return new Underline();
        if (run.Script == TextScript.Superscript)
            yield return new VerticalTextAlignment { Val = VerticalAlignmentRunValues.Superscript };
        if (run.Script == TextScript.Subscript)
            yield return new VerticalTextAlignment { Val = VerticalAlignmentRunValues.Subscript };
        yield return new FontSize { Val = size };
        if (run.Color.Hex is { } hex)
            yield return new Color { Rgb = Opaque(hex) };
    }

    public uint IdOf(ExcelLook look)
    {
        if (_looks.TryGetValue(look, out var id))
            return id;
        if (_looks.Count == MaxLooks)
        {
            throw new InvalidOperationException(
                $"Excel allows {MaxLooks} different cell styles in a workbook, and this one needs more. "
                    + "Use fewer colours, or save the tables as separate files."
            );
        }

        _cells.Append(CellFormatOf(look));

        // The default look is number 0.
        id = (uint)_looks.Count + 1;
        _looks[look] = id;
        return id;
    }

    public Stylesheet Build()
    {
        var stylesheet = new Stylesheet();
        if (_formats.List.HasChildren)
            stylesheet.Append(_formats.List);
        stylesheet.Append(_fonts, _fills, _borders, new CellStyleFormats(new CellFormat()), _cells);
        return stylesheet;
    }

    private static string Opaque(string rgb) => "FF" + rgb;

    private static Font FontOf(ExcelLook look) =>
        new([.. FontParts(look.Font, look.Size), new FontName { Val = FontFamily }]);

    private static Fill SolidFill(string rgb) =>
        new(new PatternFill(new ForegroundColor { Rgb = Opaque(rgb) }) { PatternType = PatternValues.Solid });

    private static Border BorderOf(ExcelLook look) =>
        new(
            new LeftBorder(),
            new RightBorder(),
            new TopBorder { Style = Line(look.Top) },
            new BottomBorder { Style = Line(look.Bottom) }
        );

    private static Alignment AlignmentOf(ExcelLook look) =>
        new()
        {
            Horizontal = look.Alignment switch
            {
                TextAlignment.Left => HorizontalAlignmentValues.Left,
                TextAlignment.Right => HorizontalAlignmentValues.Right,
                _ => HorizontalAlignmentValues.Center,
            },
            Vertical = look.Vertical switch
            {
                VerticalPlacement.Top => VerticalAlignmentValues.Top,
                VerticalPlacement.Center => VerticalAlignmentValues.Center,
                _ => VerticalAlignmentValues.Bottom,
            },
            Indent = Math.Min(look.Indent, MaxIndent),
            WrapText = look is { NumberFormat: null, Padding: "" },
        };

    private static BorderStyleValues Line(RuleWeight weight) =>
        weight switch
        {
            RuleWeight.Heavy => BorderStyleValues.Medium,
            RuleWeight.Thin => BorderStyleValues.Thin,
            _ => BorderStyleValues.None,
        };

    // The item's place in the list, to which it is added unless its like is there.
    private static uint Intern(Dictionary<string, uint> ids, OpenXmlCompositeElement list, OpenXmlElement item)
    {
        var key = item.OuterXml;
        if (ids.TryGetValue(key, out var id))
            return id;
        list.Append(item);
        var reserved = list is Fills ? 2u : 1u;
        id = reserved + (uint)ids.Count;
        ids[key] = id;
        return id;
    }

    private CellFormat CellFormatOf(ExcelLook look) =>
        new(AlignmentOf(look))
        {
            FontId = Intern(_fontIds, _fonts, FontOf(look)),
            FillId = look.Fill is null ? 0 : Intern(_fillIds, _fills, SolidFill(look.Fill)),
            BorderId = Intern(_borderIds, _borders, BorderOf(look)),
            NumberFormatId = _formats.IdOf(look.NumberFormat, look.Padding),

            // Text stays text even after someone has edited its cell.
            QuotePrefix = look.NumberFormat is null,
            ApplyFont = true,
            ApplyFill = true,
            ApplyBorder = true,
            ApplyAlignment = true,
            ApplyNumberFormat = true,
        };
}
