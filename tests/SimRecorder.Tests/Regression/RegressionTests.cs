using SimRecorder.Tables;

namespace SimRecorder.Tests;

internal sealed class RegressionTests : FileTest
{
    private static readonly Recording Noisy = Recording.From(
        Enumerable
            .Range(0, 60)
            .Select(i => new
            {
                Id = i,
                X = Math.Sin(i),
                Z = Math.Cos(3 * i),
                Sum = Math.Sin(i) + (2 * Math.Cos(3 * i)),
                Arm = $"{"abc"[i % 3]}",
                IsC = i % 3 == 2,
                Same = 4.2,
                Y = (i % 7) + Math.Sin(i),
                Sick = i % 7 < 3,
                Gap = i < 2 ? null : (double?)(i * i % 11),
            })
    );

    [Test]
    public void A_line_through_five_points()
    {
        // By hand: the slope is 8 / 10, and the squared residuals add up to 3.6.
        var model = Recording
            .From(new[] { 1, 3, 2, 5, 4 }.Select((y, x) => new { X = x, Y = y }))
            .LinearRegression("Y", "X");
        var fit = model.Fit();
        Assert.That(fit.Coefficients.Select(each => each.Estimate), Is.EqualTo(new[] { 1.4, 0.8 }).Within(1e-11));
        Assert.That(fit.Coefficients[1].StandardError, Is.EqualTo(Math.Sqrt(3.6 / 3 / 10)).Within(1e-11));
        Assert.That(
            model.HideIntercept().Build().Lines(),
            Is.EqualTo(
                new[]
                {
                    "|Estimate|95% CI|P-Value",
                    "X|0.80|(-0.30, 1.90)|0.104",
                    "Observations|5||",
                    "R²|0.640||",
                    "Adjusted R²|0.520||",
                    "Residual SD|1.1||",
                }
            )
        );
        Assert.That(model.ToRecording().Lines()[5], Does.StartWith("X|null|Estimate|0."));
    }

    [Test]
    public void The_odds_ratio_of_two_groups_is_that_of_their_counts()
    {
        var model = Trial.Counts([30, 10], [15, 20]).LogisticRegression("X", "G").Categorical("G").HideIntercept();
        var slope = model.Fit().Coefficients[1];
        Assert.That(Math.Exp(slope.Estimate), Is.EqualTo(4).Within(1e-9));
        Assert.That(slope.StandardError, Is.EqualTo(Math.Sqrt((1 / 30.0) + 0.1 + (1 / 15.0) + 0.05)).Within(1e-9));
        Assert.That(
            model.Build().Lines()[..6],
            Is.EqualTo(
                new[]
                {
                    "|Odds ratio|95% CI|P-Value",
                    "G|||",
                    "0|Reference||",
                    "1|4.00|(1.50, 10.66)|0.006",
                    "Observations|75||",
                    "Events|30||",
                }
            )
        );
        Assert.That(
            model.Reference("G", 1).Build().Lines()[2..4],
            Is.EqualTo(new[] { "1|Reference||", "0|0.25|(0.09, 0.67)|0.006" })
        );
        Assert.That(model.Event("0").Fit().Coefficients[1].Estimate, Is.EqualTo(-slope.Estimate).Within(1e-9));
        Assert.That(model.Build().Notes(), Is.EqualTo(new[] { "Logistic regression of X = 1, with Wald intervals." }));
    }

    [Test]
    public void A_large_mean_and_nearly_collinear_terms_cost_no_digits()
    {
        // The noise is orthogonal to all that the terms can express, and every value is exact.
        var data = Recording.From(
            Enumerable
                .Range(0, 4000)
                .Select(i =>
                {
                    var (a, apart) = ((double)(i / 4), ((i / 2) % 2) / 64.0);
                    return new
                    {
                        A = a + 1e9,
                        B = a + apart,
                        Y = 5 + (2 * a) + (3 * (a + apart)) + (i % 2 == 0 ? 1 : -1),
                    };
                })
        );
        var fit = data.LinearRegression("Y", "A", "B").Fit();
        Assert.That(
            fit.Coefficients.Select(each => each.Estimate),
            Is.EqualTo(new[] { 5 - 2e9, 2, 3 }).Within(1e-7).Percent
        );
        Assert.That(fit.Deviance, Is.EqualTo(4000).Within(1e-7).Percent);
    }

    [Test]
    public void Collinear_terms_are_named()
    {
        Refused<InvalidOperationException>(
            () => Noisy.LinearRegression("Y", "X", "Id", "Z", "Sum").Fit(),
            "'Sum' follows from 'X', 'Z', so"
        );
        Refused<InvalidOperationException>(
            () => Noisy.LogisticRegression("Sick", "Arm", "X", "IsC").Fit(),
            "'IsC = true' follows from 'Arm = c', so"
        );
        Refused<InvalidOperationException>(
            () => Noisy.LinearRegression("Y", "X", "Same").Fit(),
            "'Same' is the same in all rows"
        );
        var rounded = Recording.From(
            Enumerable
                .Range(1, 99)
                .Select(i => new
                {
                    S = Math.Round(i / 137.0, 6),
                    I = Math.Round(i * i % 17 / 71.0, 6),
                    R = Math.Round(1 - (i / 137.0) - (i * i % 17 / 71.0), 6),
                    Y = i % 5,
                })
        );
        Refused<InvalidOperationException>(
            () => rounded.LinearRegression("Y", "S", "I", "R").Fit(),
            "'R' follows from 'S', 'I'"
        );
    }

    [Test]
    public void Separation_is_named_whether_it_is_complete_or_not()
    {
        static RegressionBuilder Of(int rows, Func<int, bool> sick) =>
            Recording
                .From(
                    Enumerable
                        .Range(0, rows)
                        .Select(i => new
                        {
                            X = Math.Sin(i),
                            Z = Math.Cos(3 * i),
                            Arm = i < 3 ? "rare" : $"{i % 2}",
                            Sick = sick(i),
                        })
                )
                .LogisticRegression("Sick", "X", "Z", "Arm");
        Refused<InvalidOperationException>(
            () => Of(50, i => Math.Sin(i) > 0.2).Fit(),
            "perfect separation by 'X':",
            "'Sick'"
        );
        Refused<InvalidOperationException>(
            () => Of(200, i => Math.Sin(i) > Math.Cos(3 * i)).Fit(),
            "perfect separation by 'X', 'Z'"
        );
        Refused<InvalidOperationException>(
            () => Of(20_000, i => i > 2 && i % 7 < 3).Fit(),
            "perfect separation by 'Arm = rare':"
        );
        Refused<InvalidOperationException>(
            () => Of(20_000, i => i > 2 && i % 7 < 3).Reference("Arm", "rare").Fit(),
            "perfect separation by 'Arm = 0', 'Arm = 1':"
        );
    }

    [Test]
    public void An_outlier_is_not_taken_for_separation()
    {
        static double Slope(int first) =>
            Recording
                .From(
                    Enumerable
                        .Range(first, 80 - first)
                        .Select(i => new { X = i == 0 ? 1e6 : i % 9, Sick = i == 0 || i % 9 > i % 7 })
                )
                .LogisticRegression("Sick", "X")
                .Fit()
                .Coefficients[1]
                .Estimate;
        Assert.That(Slope(first: 0), Is.EqualTo(Slope(first: 1)).Within(1e-7));
    }

    [Test]
    public void Other_mistakes_are_named()
    {
        Refused<InvalidOperationException>(
            () => Noisy.Head(4).LinearRegression("Y", "X", "Arm").Fit(),
            "'X', 'Arm'",
            "more than 4 rows",
            "has 4"
        );
        Refused<InvalidOperationException>(
            () => Noisy.Head(2).LinearRegression("Y", "Gap").Fit(),
            "has 0",
            "2 with a null in 'Gap'"
        );
        Refused<InvalidOperationException>(
            () => Noisy.LinearRegression("Same", "X").Fit(),
            "outcome 'Same' is the same"
        );
        Refused<InvalidOperationException>(() => Noisy.LogisticRegression("Arm", "X").Fit(), "'a', 'b', 'c'", "Event");
        Refused<InvalidOperationException>(
            () => Noisy.LinearRegression("Y", "Arm").Reference("Arm", "d").Fit(),
            "'d'",
            "'a', 'b', 'c'"
        );
        Refused<InvalidOperationException>(
            () => Trial.Of([1, double.NaN], [2.0, 3]).LinearRegression("X", "G").Fit(),
            "'X'",
            "NaN"
        );
        Refused<ArgumentException>(() => Noisy.LinearRegression("Arm", "X"), "Arm: string", "LogisticRegression");
        Refused<ArgumentException>(() => Noisy.LinearRegression("Y", "Y"), "cannot explain itself");
        Refused<InvalidOperationException>(
            () => Noisy.LinearRegression("Y", "X").Reference("Arm", "b").Fit(),
            "'Arm', which is no term"
        );
        var named = Recording.From(Enumerable.Range(0, 5000).Select(i => new { Name = $"n{i}", Y = i }));
        Refused<InvalidOperationException>(
            () => named.LinearRegression("Y", "Name").Fit(),
            "Name: string",
            "more than 500"
        );
    }

    [Test]
    public void Dropped_rows_and_an_exact_fit_are_noted()
    {
        static string[] Notes(Recording data, string outcome = "Y") =>
            data.LinearRegression(outcome, "X", "Z", "Gap").Build().Notes()[1..];
        const string dropped = "2 rows with a missing Gap are left out.";
        Assert.That(Notes(Noisy.WithRoles(null, "Id")), Is.EqualTo(new[] { dropped }));
        Assert.That(Notes(Noisy.WithRoles(null, "X")), Is.EqualTo(new[] { dropped }));

        Assert.That(Notes(Noisy, "Sum")[0], Does.StartWith("The fit is exact"));
        Assert.That(Noisy.LinearRegression("Sum", "X", "Z").Fit().Coefficients.Select(each => each.P), Is.All.Null);
        Assert.That(Noisy.LinearRegression("Sum", "X", "Z", "Id").Fit().Coefficients[^1].Estimate, Is.Zero);
    }

    [Test]
    public void A_fit_takes_no_memory_for_its_rows()
    {
        static long Allocated(int rows)
        {
            var data = Recording
                .From(
                    Enumerable
                        .Range(0, rows)
                        .Select(i => new
                        {
                            Id = i,
                            X = Math.Sin(i),
                            Y = i % 3 == 0,
                        })
                )
                .WithRoles(null, "Id");
            return AllocatedBy(() => data.LinearRegression("Y", "X").Build());
        }

        Assert.That(Allocated(400_000) - Allocated(100_000), Is.LessThan(300_000), "A byte a row.");
    }

    [Test]
    public void A_model_fitted_elsewhere_is_shown_from_its_coefficients()
    {
        Coefficient[] cox =
        [
            new("Age", Math.Log(2)) { StandardError = 0.25 },
            Coefficient.Reference("Arm", "Placebo"),
            new("Arm", -0.5)
            {
                Level = "Drug",
                Interval = (-1, -0.001),
                P = 0.049,
            },
            new("Aliased", double.NaN),
        ];
        Assert.That(
            cox.CoefficientTable("Hazard ratio").Lines(),
            Is.EqualTo(
                new[]
                {
                    "|Hazard ratio|95% CI|P-Value",
                    "Age|2.00|(1.23, 3.26)|0.006",
                    "Arm|||",
                    "Placebo|Reference||",
                    "Drug|0.607|(0.368, 0.999)|0.049",
                    "Aliased|NC||",
                }
            )
        );
        Coefficient[] onTwoScales = [new("Age", 0.7) { Interval = (1.2, 3.3) }];
        Refused<ArgumentException>(() => onTwoScales.CoefficientTable(), "'Age'", "outside its interval");
        Refused<ArgumentException>(() => cox.Concat(cox).CoefficientTable(), "'Age'", "name of another");
    }
}
