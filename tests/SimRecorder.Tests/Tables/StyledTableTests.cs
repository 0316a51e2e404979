using System.Globalization;
using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class StyledTableTests
{
    private static readonly string[] RawBody =
    [
        "Aspirin|100|0.72|0.91",
        "Ibuprofen|200|0.81|0.84",
        "Naproxen|250|0.78|0.88",
    ];

    private static readonly Recording Classes = Recording.From([
        new
        {
            category = "Analgesic",
            drug = "Aspirin",
            dose_mg = 100,
        },
        new
        {
            category = "Analgesic",
            drug = "Paracetamol",
            dose_mg = 500,
        },
        new
        {
            category = "NSAID",
            drug = "Ibuprofen",
            dose_mg = 200,
        },
        new
        {
            category = "NSAID",
            drug = "Naproxen",
            dose_mg = 250,
        },
    ]);

    private static StyledTableBuilder Drugs => Examples.Drugs.Style();

    private static StyledTableBuilder Labelled =>
        Drugs.Label(
            new Dictionary<string, Content>
            {
                ["drug"] = "Drug",
                ["dose_mg"] = "Dose (mg)",
                ["efficacy"] = "Efficacy",
                ["safety"] = "Safety",
            }
        );

    [Test]
    public void A_spanner_over_percentages() =>
        Assert.That(
            Labelled.Spanner("Outcomes", "efficacy", "safety").FormatPercent(["efficacy", "safety"]).Build().Lines(),
            Is.EqualTo(
                new[]
                {
                    "||Outcomes",
                    "Drug|Dose (mg)|Efficacy|Safety",
                    "Aspirin|100|72.0%|91.0%",
                    "Ibuprofen|200|81.0%|84.0%",
                    "Naproxen|250|78.0%|88.0%",
                }
            )
        );

    [Test]
    public void Several_spanners_on_several_lines_and_levels()
    {
        var two = Drugs.Spanner("Dosing", "dose_mg").Spanner("Outcomes", "efficacy", "safety");
        Assert.That(
            two.Build().Lines(),
            Is.EqualTo(RawBody.Prepend("drug|dose_mg|efficacy|safety").Prepend("|Dosing|Outcomes"))
        );
        Assert.That(
            Drugs.Spanner(Content.Lines("Outcomes", "(primary)"), "efficacy", "safety").Build().Lines()[0],
            Is.EqualTo("||Outcomes/(primary)")
        );
        Assert.That(
            two.Spanner("All", 2, "dose_mg", "efficacy", "safety").Build().Lines()[..2],
            Is.EqualTo(new[] { "|All", "|Dosing|Outcomes" })
        );
        Assert.That(
            Drugs.Spanner("S", "drug").Spanner("S", "dose_mg", "safety").Build().Lines()[0],
            Is.EqualTo("S|S||S")
        );
        Assert.That(Drugs.Spanner("S", "dose_mg", "safety").Hide("efficacy").Build().Lines()[0], Is.EqualTo("|S"));
    }

    [Test]
    public void A_stub_has_no_heading_but_its_stubhead()
    {
        Assert.That(Labelled.Stub("drug").Build().Lines(), Is.EqualTo(RawBody.Prepend("|Dose (mg)|Efficacy|Safety")));
        Assert.That(
            Drugs.Stub("drug").Stubhead("Drug Name").Build().Lines(),
            Is.EqualTo(RawBody.Prepend("Drug Name|dose_mg|efficacy|safety"))
        );
    }

    [Test]
    public void Row_groups_are_bold_rows_above_indented_ones()
    {
        var table = Classes
            .Style()
            .RowGroups("category")
            .Hide("category")
            .Label("drug", "Drug")
            .Label("dose_mg", "Dose (mg)")
            .Build();
        Assert.That(
            table.Lines(),
            Is.EqualTo(
                new[]
                {
                    "Drug|Dose (mg)",
                    "Analgesic|",
                    "Aspirin|100",
                    "Paracetamol|500",
                    "NSAID|",
                    "Ibuprofen|200",
                    "Naproxen|250",
                }
            )
        );
        Assert.That(
            (table.Rows[1][0].Style.Bold, table.Rows[2][0].Style.Indent, table.Rows[2][1].Style.Indent),
            Is.EqualTo((true, 12, 0))
        );
        var wide = Classes.Style().RowGroups("category", indent: 20, fullWidth: true).Build();
        Assert.That(
            (wide.Lines()[0], wide.Lines()[1], wide.Rows[2][0].Style.Indent),
            Is.EqualTo(("drug|dose_mg", "Analgesic", 20))
        );
    }

    [Test]
    public void Headings_default_to_the_labels_in_the_schema()
    {
        using var recorder = Person.Setup.WithLabel(p => p.Age, "Age (years)").Build();
        var style = recorder.ToRecording().Style();
        Assert.That(style.Build().Lines(), Is.EqualTo(new[] { "Timestep|Id|Age (years)" }));
        Assert.That(
            style.WithOptions(new() { UseLabels = false }).Label(name => name.ToUpperInvariant(), "Id").Build().Lines(),
            Is.EqualTo(new[] { "Timestep|ID|Age" })
        );
    }

    [Test]
    public void Footnotes_go_on_spanners_headings_and_cells()
    {
        var table = Drugs
            .Stub("drug")
            .Spanner("S", "safety")
            .FootnoteOnCell("c", "safety", 0)
            .Footnote("h", "safety")
            .Footnote("h2", "safety")
            .FootnoteOnSpanner("s", "S")
            .FootnoteOnStubRows("r", "dose_mg", "Naproxen")
            .SourceNote("source")
            .Hide("efficacy")
            .Build();
        Assert.That(
            table.Lines(),
            Is.EqualTo(
                new[] { "||Sᵃ", "|dose_mg|safetyᵇ˒ᶜ", "Aspirin|100|0.91ᵈ", "Ibuprofen|200|0.84", "Naproxen|250ᵉ|0.88" }
            )
        );
        Assert.That(table.Notes(), Is.EqualTo(new[] { "source", "ᵃ s", "ᵇ h", "ᶜ h2", "ᵈ c", "ᵉ r" }));
    }

    [Test]
    public void A_condition_sees_the_raw_value_and_overrides_the_static_style()
    {
        var table = Drugs
            .Style("dose_mg", new() { Italic = true })
            .Style("dose_mg", new() { Bold = true, Color = "red" })
            .FormatPercent("dose_mg")
            .StyleWhen<double>("dose_mg", dose =>
                dose == 200 ? new() { Color = TableColor.None, Underline = true } : null
            )
            .Build();
        Assert.That(
            table.Rows[1][1].Style,
            Is.EqualTo(
                new CellStyle
                {
                    Alignment = TextAlignment.Left,
                    Bold = true,
                    Color = "red",
                }
            )
        );
        Assert.That(
            table.Rows[2][1].Style,
            Is.EqualTo(
                new CellStyle
                {
                    Alignment = TextAlignment.Left,
                    Bold = true,
                    Underline = true,
                }
            )
        );
    }

    [Test]
    [SetCulture("fr-FR")]
    public void Formatters()
    {
        var german = new TableOptions { Culture = new CultureInfo("de-DE") };
        Assert.That(
            Shown<double?>(s => s.FormatNumber("Value").FormatMissing("n/a"), 2.675, -0.001, null, double.NaN),
            Is.EqualTo("2.68 0.00 n/a NaN")
        );
        Assert.That(Shown(s => s.FormatNumber("Value", 0, trailingZeros: false), 100.0), Is.EqualTo("100"));
        Assert.That(
            Shown(s => s.FormatNumber("Value", thousands: true).WithOptions(german), -1234567.891, -0.5),
            Is.EqualTo("-1.234.567,89 -0,50")
        );
        Assert.That(
            Shown(s => s.FormatInteger("Value", thousands: true), long.MaxValue),
            Is.EqualTo("9,223,372,036,854,775,807")
        );
        Assert.That(Shown(s => s.FormatInteger("Value"), 2.5, double.PositiveInfinity), Is.EqualTo("3 Inf"));
        Assert.That(
            Shown(s => s.FormatNumber("Value"), 12345678901234567.895m, -0.001m),
            Is.EqualTo("12345678901234567.90 0.00")
        );
        Assert.That(Shown(s => s.FormatPercent("Value", 0), 0.285, 1), Is.EqualTo("29% 100%"));
        Assert.That(Shown(s => s.FormatPercent("Value", scale: 1000, suffix: "‰"), 0.0123), Is.EqualTo("12.3‰"));
        Assert.That(
            Shown(s => s.FormatScientific("Value"), 12345.0, -0.00099999, 0),
            Is.EqualTo("1.23e4 -1.00e-3 0.00e0")
        );
        Assert.That(
            Shown(s => s.FormatDate("Value", "d. MMMM yyyy").WithOptions(german), new DateOnly(2024, 3, 1)),
            Is.EqualTo("1. März 2024")
        );
        Assert.That(
            Shown(s => s.FormatNumber("Value", 1).Format<Content>("Value", shown => Content.Concat(shown, " kg")), 2.0),
            Is.EqualTo("2.0 kg")
        );
        Assert.That(
            Shown<Health?>(s => s.Format<Health>("Value", state => $"{state}"[..1]), Health.Infected, null),
            Is.EqualTo("I missing")
        );
    }

    [Test]
    public void A_simple_table_selects_renames_and_has_subheaders()
    {
        var simple = Examples.Drugs.SimpleTable("safety", "drug").Label("drug", "Drug");
        var table = simple.Subheaders("share", "").Align(TextAlignment.Right, "safety").Build();
        Assert.That(table.Lines()[..3], Is.EqualTo(new[] { "safety|Drug", "share|", "0.91|Aspirin" }));
        Assert.That(
            (table.HeaderRows, table.Rows[1][0].Style.Italic, table.Rows[2][0].Style.Alignment),
            Is.EqualTo((2, true, TextAlignment.Right))
        );
        Assert.That(simple.ToString(), Does.Contain(" 0.91    Aspirin"));
        Refused<ArgumentException>(() => simple.Subheaders("one"), "2 columns");
    }

    [Test]
    public void Mistakes_are_named()
    {
        Refused<ArgumentException>(() => Drugs.Hide("efficasy"), "The nearest is 'efficacy'");
        Refused<ArgumentException>(
            () => Drugs.Spanner("A", "drug", "dose_mg").Spanner("B", 2, "dose_mg", "safety"),
            "'A' and 'B' overlap at 'dose_mg'"
        );
        Refused<ArgumentException>(() => Drugs.Spanner("A", "drug").Spanner("B", "drug"), "overlap");
        Refused<InvalidOperationException>(() => Drugs.Spanner("A", 2, "drug").Build(), "without a gap");
        Refused<ArgumentException>(() => Drugs.FormatNumber("drug"), "needs numbers", "drug: string");
        Refused<ArgumentException>(() => Drugs.Format<string>("safety", text => text), "takes String");
        Refused<ArgumentException>(() => Drugs.FootnoteOnSpanner("n", "A"), "no spanner 'A'");
        Refused<ArgumentOutOfRangeException>(() => Drugs.FootnoteOnCell("n", "drug", 3), "3 rows");
        Refused<InvalidOperationException>(
            () => Drugs.Stub("drug").FootnoteOnStubRows("n", "safety", "Tea").Build(),
            "'Tea'"
        );
        Refused<InvalidOperationException>(() => Drugs.Stubhead("Drug").Build(), "need a stub");
    }

    [Test]
    public void Too_many_cells_are_refused_before_any_row_is_read() =>
        Refused<ArgumentException>(
            () => new Recording(new Endless()).Style().Build(),
            "1,000,000 cells",
            "Summarise",
            "paginate"
        );

    private static string Shown<T>(Func<StyledTableBuilder, StyledTableBuilder> format, params T[] values) =>
        string.Join(' ', format(Recording.From(values).Style()).Build().Lines()[1..]);

    private sealed class Endless() : RecordingSource(new Schema(new SchemaColumn("N", typeof(int))))
    {
        public override long CountRows() => long.MaxValue / 2;

        public override IEnumerable<RowBatch> ReadBatches(Schema columns) => throw new NotSupportedException();
    }
}
