using static System.FormattableString;

namespace SimRecorder.Tables;

/// <summary>One table or panel with its size, caption and notes. Lengths are in points.</summary>
internal sealed class LatexTable
{
    // The standard classes have at least this width and height, and so many ems and lines in their largest font.
    private const double StandardWidth = 340;
    private const double StandardHeight = 440;
    private const double StandardEms = 32;
    private const double StandardLines = 34;
    private const double GainByTurning = 180;
    private const double LeastColumnWidth = 210;
    private const double SavedEmsPerColumn = 0.7;

    // Those of common classes and margins.
    private static readonly double[] PageWidths = [300, StandardWidth, 385, 425, 450, 500];

    private readonly PageFit _fit;
    private readonly TableLayout _layout;
    private readonly LatexRows _rows;
    private readonly bool _isWide;
    private readonly bool _isFitted;

    public LatexTable(PageFit fit)
    {
        _fit = fit;
        _layout = fit.Layout;
        var roomAtOwnSize = _layout.Options.FontSize is null ? StandardEms * PageFit.UsualSize : StandardWidth;
        _isWide = fit.NaturalWidth > roomAtOwnSize + Gain(_layout);
        _isFitted = _isWide || fit.SetsWidths;
        _rows = new LatexRows(_layout, _isFitted, new TallRows(fit, fit.Plan(LeastPageWidth(_layout))))
        {
            ExtraMargin = RoomForText(),
        };
    }

    /// <summary>Whether a float could run off the page.</summary>
    public bool IsTooTall
    {
        get
        {
            var plan = _fit.Plan(StandardWidth);
            var hasOwnSize = _isFitted || _layout.Options.FontSize is not null;
            return _fit.HasMoreLines(
                hasOwnSize ? StandardHeight / (PageFit.LineSpacing * plan.FontSize) : StandardLines,
                plan
            );
        }
    }

    public bool RepeatsKeys => _rows.HasContinuedRows;

    private bool IsNumbered => !_layout.IsContinuation && (_layout.Title.Count > 0 || _layout.Label is not null);

    public static double LeastPageWidth(TableLayout layout) => StandardWidth + Gain(layout);

    public string[] AsFloat()
    {
        // In a paper of two columns, the star gives it both.
        var environment = _isWide ? "table*" : "table";
        return
        [
            _isWide ? LatexPages.ProvideWideFloat : "",
            $@"\begin{{{environment}}}[htbp]",
            @"\centering",
            .. Size(),
            @"\begin{threeparttable}",
            Caption(),
            $@"\begin{{tabular}}{{{_rows.Columns}}}",
            _rows.Header + _rows.Body(isLong: false) + @"\bottomrule",
            @"\end{tabular}",
            Notes("tablenotes"),
            @"\end{threeparttable}",
            $@"\end{{{environment}}}",
        ];
    }

    public string[] AsLongTable() =>
        [
            @"\begin{ThreePartTable}",
            .. Size(),
            LeastNotesWidth(),
            Notes("TableNotes"),
            $@"\begin{{longtable}}{{{_rows.Columns}}}",
            Caption() is { Length: > 0 } caption ? caption + @"\\" : "",
            _rows.Header + @"\endfirsthead",
            _rows.Header + @"\endhead",
            @"\midrule",
            @"\endfoot",
            @"\bottomrule",
            // The kern makes longtable count the depth of the notes, or the last page could lose its header.
            _layout.Notes.Count == 0
                ? ""
                : @"\insertTableNotes\\\noalign{\kern0pt}",
            @"\endlastfoot",
            _rows.Body(isLong: true) + @"\end{longtable}",
            @"\end{ThreePartTable}",
            // A long table takes a number even without a caption.
            IsNumbered ? "" : @"\addtocounter{table}{-1}",
        ];

    private static double Gain(TableLayout layout) => layout.Options.Landscape ? GainByTurning : 0;

    private static string Font(double size) =>
        Invariant($@"\fontsize{{{size:0.#}}}{{{size * PageFit.LineSpacing:0.#}}}\selectfont");

    private static string Settings(PagePlan plan)
    {
        var widths = string.Join(@"\or ", plan.Widths.Select(width => Invariant($"{width}pt")));
        return Invariant(
            $@"{Font(plan.FontSize)}\tabcolsep{plan.Margin}pt\def{LatexRows.Width}#1{{\ifcase#1 {widths}\fi}}"
        );
    }

    // The document's width is not known here, so LaTeX is given a plan for each, and takes the last that fits.
    private IEnumerable<string> Size()
    {
        if (!_isFitted)
            return [_layout.Options.FontSize is { } size ? Font(size) : SmallerInColumn()];
        var plans = _fit.Plans(PageWidths.Select(width => width + Gain(_layout)));
        var wider = plans
            .Skip(1)
            .Select(each => Invariant($@"\ifdim\linewidth>{each.PageWidth}pt {Settings(each.Plan)}\fi"));

        // Rows that wrap need more space between them than their lines have.
        return [@"\def\arraystretch{1.15}", Settings(plans[0].Plan), .. wider];
    }

    // A table that fits any page may still be too wide for one of two columns.
    private string SmallerInColumn()
    {
        if (_fit.NaturalWidth < LeastColumnWidth)
            return "";
        var ems = _fit.NaturalWidth / PageFit.UsualSize;
        var text = ems - (_layout.ColumnCount * SavedEmsPerColumn);
        var smallest = Invariant($@"\ifdim\linewidth<{text:0.#}em\scriptsize\fi");
        return Invariant($@"\ifdim\linewidth<{ems:0.#}em\tabcolsep.25em\relax\footnotesize{smallest}\fi");
    }

    // LaTeX knows a long table's width only from the run before, and until then would set its notes a word a line.
    private string LeastNotesWidth()
    {
        const double sureShare = 0.9;
        var fitted = _fit.Plan(PageWidths[0] + Gain(_layout)).TotalWidth;
        var width = _isFitted ? fitted : sureShare * (_fit.NaturalWidth + (2 * _layout.ColumnCount * RoomForText()));
        return _layout.Notes.Count == 0 ? "" : Invariant($@"\def\TPTminimum{{{width:0}pt}}");
    }

    private double RoomForText()
    {
        var lacking = _fit.WidthForText - _fit.NaturalWidth;
        return Math.Max(0, lacking / (2 * _layout.ColumnCount));
    }

    private string Caption()
    {
        var longForm = string.Join(" ", _layout.Title.Select(Sentence));
        if (!IsNumbered)
            return _layout.IsContinuation ? $@"\caption*{{{longForm}}}" : "";

        // The short form is for the list of tables, which cannot have a line break.
        var firstLine = _layout.Title is [var first, ..] ? first : [];
        var shortForm = LatexText.Line(firstLine.Select(run => run with { Bold = false, Color = default }));
        var label = _layout.Label is { } name ? $@"\label{{{name}}}" : "";
        return $@"\caption[{{{shortForm}}}]{{{longForm}}}{label}";
    }

    // A caption is one paragraph, in which a subtitle would otherwise run on from its title.
    private string Sentence(IReadOnlyList<TextRun> line, int index)
    {
        var isLast = index == _layout.Title.Count - 1;
        var lacksStop = line is [.., { Text: [.., not ('.' or '!' or '?' or ':')] }];
        return LatexText.Line(line) + (lacksStop && !isLast ? "." : "");
    }

    private string Notes(string environment)
    {
        if (_layout.Notes.Count == 0)
            return "";

        // Notes are never larger than the table.
        var size =
            _isFitted || _layout.Options.FontSize is not null ? @"\ifdim1em>9pt\footnotesize\fi" : @"\footnotesize";
        var items = string.Concat(_layout.Notes.Select(line => $"\\item[] {LatexText.Wrapping(line)}\n"));
        return $"\\begin{{{environment}}}[flushleft]{size}\\raggedright\n{items}\\end{{{environment}}}";
    }
}
