namespace SimRecorder.Tests;

internal sealed class DesignTests
{
    private static DesignSpace<(double, double, int, string)> Space =>
        Design.Of(d =>
            (d.Uniform("U", -1, 3), d.LogUniform("L", 0.001, 1000), d.Integer("I", 2, 11), d.Choice("C", "a", "b", "c"))
        );

    [Test]
    public void A_latin_hypercube_has_one_set_in_each_slice_of_each_factor([Range(1, 5)] int seed)
    {
        var sets = Space.LatinHypercube(60, seed);
        Assert.That(sets.Select(set => (int)((set.Item1 + 1) / 4 * 60)).Order(), Is.EqualTo(Enumerable.Range(0, 60)));
        Assert.That(
            sets.Select(set => (int)((Math.Log10(set.Item2) + 3) * 10)).Order(),
            Is.EqualTo(Enumerable.Range(0, 60))
        );
        Assert.That(sets.Select(set => set.Item3).Order(), Is.EqualTo(Enumerable.Range(12, 60).Select(i => i / 6)));
        Assert.That(sets.CountBy(set => set.Item4).Select(count => count.Value), Is.EqualTo(new[] { 20, 20, 20 }));
        Assert.That(sets, Is.Not.EqualTo(Space.LatinHypercube(60, seed + 1)));
    }

    // The values come from the recipe in the manual, computed in Python.
    [Test]
    public void The_sets_of_a_seed_are_fixed_for_good()
    {
        Assert.That(
            Space.LatinHypercube(5, seed: 1)[3],
            Is.EqualTo((1.2009144753413925, 0.015090199105986824, 6, "b"))
        );
        Assert.That(
            Space.Sensitivity(4, seed: 1).Last(),
            Is.EqualTo((2.359433987541942, 0.0018056141900403345, 4, "a"))
        );
        Assert.That(Space.Screening(3, seed: 1).Last(), Is.EqualTo((1.6666666666666665, 1000.0, 8, "b")));
    }

    [Test]
    public void A_larger_design_begins_with_the_smaller()
    {
        var (few, paths) = (Space.Sensitivity(10, seed: 3), Space.Screening(3, seed: 3));
        Assert.That(Space.Sensitivity(25, seed: 3).Take(few.Count), Is.EqualTo(few));
        Assert.That(Space.Screening(9, seed: 3).Take(paths.Count), Is.EqualTo(paths));
    }

    [Test]
    public void Equal_sets_come_once_also_if_their_draws_differ_but_not_if_they_only_seem_equal()
    {
        Assert.That(
            Design.Of(d => (d.Integer("A", 1, 2), d.Choice("B", true, false))).Sensitivity(100),
            Has.Count.EqualTo(4)
        );
        Assert.That(
            Design.Of(d => new { Sizes = new[] { (int)d.Uniform("A", 0, 3) } }).LatinHypercube(50),
            Has.Count.EqualTo(3)
        );
        var rules = Design.Of(d => new { Rule = d.Choice<Func<int>>("Rule", () => 1, () => 2) }).LatinHypercube(10);
        Assert.That(rules.Select(set => set.Rule()), Is.EquivalentTo(new[] { 1, 2 }));
    }

    [Test]
    public void The_widest_ranges_stay_within_their_ends()
    {
        var space = Design.Of(d =>
            (d.Integer("I", int.MinValue, int.MaxValue), d.LogUniform("L", 1e-150, 1e150), d.Uniform("U", 2, 2))
        );
        var ends = space.Screening(20, levels: 2).ToList();
        Assert.That(ends.Select(set => set.Item1).Distinct(), Is.EquivalentTo(new[] { int.MinValue, int.MaxValue }));
        Assert.That(
            ends.Select(set => (set.Item2, set.Item3)).Distinct(),
            Is.EquivalentTo(new[] { (1e-150, 2.0), (1e150, 2.0) })
        );
    }

    [Test]
    public void Bad_factors_are_refused_by_name()
    {
        Refused<ArgumentException>(() => Design.Of(d => d.Uniform("Beta", 1, 0)), "'Beta'", "lower end first");
        Refused<ArgumentException>(() => Design.Of(d => d.Integer("N", 3, 2)), "'N'", "lower end first");
        Refused<ArgumentException>(() => Design.Of(d => d.Uniform("Beta", 0, double.NaN)), "'Beta'", "finite");
        Refused<ArgumentException>(() => Design.Of(d => d.LogUniform("Rate", 0, 1)), "'Rate'", "above zero");
        Refused<ArgumentException>(() => Design.Of(d => d.Choice<int>("Kind")), "'Kind'", "no options");
        Refused<InvalidOperationException>(
            () => Design.Of(d => d.Uniform("A", 0, 1) + d.Integer("A", 0, 1)),
            "'A'",
            "twice"
        );
        Refused<InvalidOperationException>(() => Design.Of(_ => 1), "no factor");
    }

    [Test]
    public void Factors_that_differ_from_call_to_call_are_refused_by_name()
    {
        static void IsRefused<T>(Func<FactorDraws, T> create, params string[] words) =>
            Refused<InvalidOperationException>(() => Design.Of(create).LatinHypercube(50), words);

        IsRefused(d => d.Uniform("A", 0, 1) > 0.9 ? d.Uniform("Rare", 0, 1) : 0, "'Rare'", "only on some calls");
        IsRefused(d => d.Uniform("A", 0, 1) < 0.9 ? d.Uniform("Usual", 0, 1) : 0, "'Usual'", "only on some calls");
        IsRefused(d => d.Uniform("High", d.Uniform("Low", 0, 1), 2), "'High'", "range fixed");
        var shared = new double[1];
        IsRefused(d => (shared[0] = d.Uniform("A", 0, 1)) > -1 ? shared : null, "same object");

        var lazy = Design.Of(d => new
        {
            A = d.Uniform("A", 0, 1),
            B = new Func<double>(() => d.Uniform("Late", 0, 1)),
        });
        Refused<InvalidOperationException>(() => lazy.LatinHypercube(2)[0].B(), "'Late'", "after its set");
    }

    [Test]
    public void A_design_past_the_run_limit_is_refused_before_any_set_is_made()
    {
        var calls = 0;
        var space = Design.Of(d => d.Uniform("A", 0, 1) + d.Uniform("B", 0, 1) + (0 * calls++));
        Refused<ArgumentOutOfRangeException>(() => space.Sensitivity(250_001), "1,000,004 runs", "at most 250,000");
        Refused<ArgumentOutOfRangeException>(() => space.Screening(int.MaxValue), "1,000,000");
        Refused<ArgumentOutOfRangeException>(() => space.LatinHypercube(1_000_001), "1,000,000");
        Refused<ArgumentOutOfRangeException>(() => space.Sensitivity(1), "at least 2");
        Refused<ArgumentOutOfRangeException>(() => space.Screening(10, levels: 5), "even");
        Assert.That(calls, Is.EqualTo(1));
    }
}
