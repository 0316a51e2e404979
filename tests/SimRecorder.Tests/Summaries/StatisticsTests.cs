using SimRecorder.Tables;

namespace SimRecorder.Tests;

/// <summary>The figures are those of R 4.2.</summary>
internal sealed class StatisticsTests
{
    private static readonly TableOneBuilder LowAndHigh = Trial.Of([1, 2, 3, 4], [5, 6, 7, 8]).Compared();

    [Test]
    public void Welch()
    {
        Assert.That(LowAndHigh.Number("P"), Is.EqualTo(0.004659215).Within(1e-9));
        Assert.That(
            new[] { LowAndHigh.Number("CI low"), LowAndHigh.Number("CI high") },
            Is.EqualTo(new[] { -6.233715, -1.766285 }).Within(1e-6)
        );
        Assert.That(
            LowAndHigh.WithTestNames().WithConfidenceIntervals().WithSmd().Build().Lines()[2],
            Is.EqualTo("X||||0.005|Welch's t-test|-4.0 (-6.2, -1.8)|3.098")
        );
    }

    [Test]
    public void Wilcoxon_and_Kruskal_Wallis()
    {
        Assert.That(LowAndHigh.NonNormal("X").Number("P"), Is.EqualTo(0.02857143).Within(1e-8));
        Assert.That(
            LowAndHigh.WithTest("X", HypothesisTests.KruskalWallis).Number("P"),
            Is.EqualTo(0.021).Within(5e-4)
        );
    }

    [Test]
    public void Fisher()
    {
        var table = Trial.Counts([28, 98], [23, 94]).Compared();
        Assert.That(table.Number("P"), Is.EqualTo(0.6399767).Within(1e-7));
        Assert.That(
            new[] { table.Number("CI low"), table.Number("CI high") },
            Is.EqualTo(new[] { 0.6004, 2.286 }).Within(1e-3)
        );
        Assert.That(Trial.Counts([5, 0], [0, 5]).Compared().Number("CI high"), Is.EqualTo(double.PositiveInfinity));
    }

    [Test]
    public void Groups_share_their_levels()
    {
        var table = Trial.Counts([10, 10, 0], [0, 10, 10]).Compared();
        Assert.That(table.Number("P"), Is.EqualTo(0.0000454).Within(1e-8));
        Assert.That((table.Build().Lines()[2], table.Build().Notes().Length), Is.EqualTo(("X||||<0.001", 0)));
        Assert.That(Trial.Counts([3, 1, 0], [0, 1, 3]).Compared().Build().Notes().Single(), Does.Contain("below 5"));
    }

    [Test]
    public void A_tiny_p_value_keeps_its_digits() =>
        Assert.That(
            Trial.Counts([500, 500, 0], [0, 500, 500]).Compared().Number("P"),
            Is.EqualTo(Math.Exp(-500)).Within(1e-7).Percent
        );

    [Test]
    public void The_SMD_of_groups_that_share_no_level_is_not_a_number()
    {
        Assert.That(Trial.Counts([5, 5, 0], [0, 0, 9]).Compared().WithSmd().Build().Lines()[2], Does.EndWith("|NC"));
        Assert.That(
            Trial.Counts([2, 8], [5, 5]).Compared().WithSmd().Number("SMD"),
            Is.EqualTo(0.3 / Math.Sqrt((0.16 + 0.25) / 2)).Within(1e-12)
        );
    }

    [Test]
    public void Pairs_are_combined_only_on_request()
    {
        var table = Trial.Of([1, 2, 3, 4], [5, 6, 7, 8], [1, 2, 3, 4]).Compared().WithTestNames();
        Assert.That(table.Build().Lines()[2], Does.EndWith("Welch's ANOVA"));
        Assert.That(table.CombinePairwise().Number("P"), Is.EqualTo(3 * 0.004659215).Within(1e-8));
    }

    [TestCase(PAdjustment.Holm, new[] { 0.06, 0.04, 0.06, 0.06 })]
    [TestCase(PAdjustment.Bonferroni, new[] { 0.16, 0.04, 0.08, 0.12 })]
    [TestCase(PAdjustment.BenjaminiHochberg, new[] { 0.04, 0.04, 0.04, 0.04 })]
    public void Adjustment(PAdjustment method, double[] expected)
    {
        var raw = new Queue<double>([0.04, 0.01, 0.02, 0.03]);
        var numbers = Trial
            .Data.TableOne("id", "age", "wgt", "dose")
            .GroupBy("sex")
            .WithTest(VariableKind.Normal, _ => new("Given", raw.Dequeue()))
            .WithPValues(method)
            .ToRecording();
        Assert.That(
            numbers.Where<string>("Statistic", name => name == "Adjusted P").Column<double>("Value"),
            Is.EqualTo(expected).Within(1e-12)
        );
    }
}
