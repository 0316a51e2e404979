using System.Text;
using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>Puts a table on Typst's pages, with its size, title and notes. Lengths are in points.</summary>
internal sealed class TypstRenderer
{
    // Those of Typst's own page and font.
    private const double StandardWidth = 450;
    private const double StandardSize = 11;
    private const double StandardLines = 40;
    private const double GainByTurning = 245;

    private static readonly double[] PageWidths = [220, 340, 400, StandardWidth, 500];

    private readonly PageFit _fit;
    private readonly TableLayout _layout;
    private readonly List<(double PageWidth, PagePlan Plan)> _plans;
    private readonly StringBuilder _output = new();

    private TypstRenderer(PageFit fit)
    {
        _fit = fit;
        _layout = fit.Layout;
        var growth = _layout.Options.FontSize is null ? StandardSize / PageFit.UsualSize : 1;
        var isFitted = fit.SetsWidths || fit.NaturalWidth * growth > StandardWidth + Gain(_layout);
        _plans = isFitted ? fit.Plans(PageWidths.Select(width => width + Gain(_layout))) : [];
    }

    public static string Render(TableLayout layout)
    {
        var panels = new PageFit(layout, Typeface.LatinModern).Panels(StandardWidth + Gain(layout));
        var tables = string.Join('\n', panels.Select(panel => new TypstRenderer(panel).Render()));
        return layout.Options.Landscape ? $"#page(flipped: true)[\n{tables}]\n" : tables;
    }

    private static double Gain(TableLayout layout) => layout.Options.Landscape ? GainByTurning : 0;

    private static string Settings(PagePlan plan)
    {
        var inset = Math.Max(0, plan.Margin - (TypstCells.Gutter / 2));
        var widths = string.Concat(plan.Widths.Select(width => Invariant($"{width + (2 * inset):0.#}pt, ")));
        return Invariant($"({plan.FontSize}pt, {inset:0.#}pt, ({widths}))");
    }

    private string Render()
    {
        if (_layout.Label is null)
        {
            AddTable("#", hasTitle: _layout.Title.Count > 0);
            return _output.ToString();
        }

        // Only a figure has a number to refer to.
        AddLine("#[#show figure: set block(breakable: true)");
        AddLine("#set figure.caption(position: top)");
        AddLine($"#figure(kind: table, caption: {TypstText.Lines(_layout.Title)},");
        AddTable("", hasTitle: false);
        AddLine($") <{_layout.Label}>]");
        return _output.ToString();
    }

    private void AddTable(string start, bool hasTitle)
    {
        var isFitted = _plans.Count > 0;
        AddLine(start + (isFitted ? "layout(room => {" : "context {"));
        AddLine("  set par(justify: false)");
        if (isFitted)
            AddPlans();
        else
            AddLine(Invariant($"  let (side, widths) = (4pt, {_layout.ColumnCount})"));

        var standard = _fit.Plan(StandardWidth + Gain(_layout));
        var mayBreak = _fit.HasMoreLines(StandardLines / 4, standard);
        var usualPlans = _plans.Where(each => each.PageWidth > StandardWidth + Gain(_layout)).Select(each => each.Plan);
        new TypstCells(_fit, isFitted ? [standard, .. usualPlans] : [], _output).Add(repeatsKeys: mayBreak);
        if (!isFitted && _layout.Options.FontSize is { } size)
            AddLine(Invariant($"  let cells = text(size: {size}pt, cells)"));
        if (isFitted)
            AddSize();
        AddBlock(hasTitle, breakable: mayBreak);
        AddLine(isFitted ? "})" : "}");
    }

    // The page's width is not known here, so Typst is given a plan for each, and takes the first that fits.
    private void AddPlans()
    {
        AddLine("  let (size, side, widths) = (");
        foreach (var (width, plan) in _plans.Skip(1).Reverse())
            AddLine(Invariant($"    if room.width > {width}pt {{ {Settings(plan)} }} else"));
        AddLine($"    {{ {Settings(_plans[0].Plan)} }}");
        AddLine("  )");
    }

    // On a narrower page, what is in brackets may not fit on one line.
    private void AddSize()
    {
        var standard = StandardWidth + Gain(_layout);
        AddLine(
            Invariant(
                $"  let cells = if room.width > {standard}pt {{ cells }} else {{ show \"\\u{{a0}}\": \" \"; cells }}"
            )
        );
        AddLine("  let cells = text(size: size, cells)");
    }

    // Title and notes wrap to the table's width, unless that would be narrower than is pleasant or wider than a page.
    private void AddBlock(bool hasTitle, bool breakable)
    {
        var widest =
            _plans.Count > 0 ? "room.width - 1pt"
            : _layout.Options.Landscape ? "23cm"
            : "15cm";
        var noteSize = (_plans.Count > 0, _layout.Options.FontSize) switch
        {
            (true, _) => "calc.max(0.8 * size, calc.min(size, 7pt))",
            (_, { } size) => Invariant($"{0.8 * size:0.#}pt"),
            _ => "0.8em",
        };
        AddLine("  let width = measure(cells).width");
        var keeps = breakable ? "" : "breakable: false, ";
        AddLine($"  block({keeps}width: if width > {widest} {{ 100% }} else {{ calc.max(width + 1pt, 4cm) }}, {{");
        AddLine("    set block(spacing: 0.7em)");
        var alignment = TypstCells.Name(_layout.TitleAlignment);
        if (hasTitle)
            AddLine($"    block(width: 100%, align({alignment}, {TypstText.Lines(_layout.Title)}))");
        AddLine("    align(center, cells)");
        if (_layout.Notes.Count > 0)
            AddLine($"    block(width: 100%, align(left, text(size: {noteSize}, {TypstText.Lines(_layout.Notes)})))");
        AddLine("  })");
    }

    private void AddLine(string line) => _output.Append(line).Append('\n');
}
