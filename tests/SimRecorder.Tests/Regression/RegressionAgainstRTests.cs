using SimRecorder.Tables;

namespace SimRecorder.Tests;

[Explicit("Needs R, which .ci/run installs.")]
[Category("OutsidePrograms")]
internal sealed class RegressionAgainstRTests : FileTest
{
    private const int Cases = 100;

    // The second fit starts from the first, so that its errors come from the final weights.
    private const string Script = """
        data <- read.csv("cases.csv", na.strings = "")
        numbers <- function(case, kind, model, interval) {
          table <- summary(model)$coefficients
          values <- c(t(cbind(table[, c(1, 2, 4)], interval)), nobs(model), AIC(model))
          data.frame(Case = case, Kind = kind, Value = sprintf("%.17g", values))
        }
        results <- lapply(split(data, data$Case), function(d) {
          terms <- if (d$Case[1] %% 2 == 0) "A + B + Arm + Flag" else "A + B + Arm + Flag + B:Arm"
          linear <- lm(paste("Y ~", terms), d)
          logistic <- glm(paste("Sick ~", terms), binomial, d, control = list(epsilon = 1e-12, maxit = 100))
          logistic <- glm(paste("Sick ~", terms), binomial, d, start = coef(logistic))
          rbind(numbers(d$Case[1], "lm", linear, confint(linear)),
                numbers(d$Case[1], "glm", logistic, confint.default(logistic)))
        })
        write.csv(do.call(rbind, results), "r.csv", row.names = FALSE, quote = FALSE)
        """;

    [Test]
    public void Linear_and_logistic_models_agree_in_seeded_cases()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, Cases).SelectMany(id => Case(id, random)).ToList();
        Recording.From(rows).WriteToCsv(PathOf("cases.csv"));
        File.WriteAllText(PathOf("check.R"), Script);
        Run("Rscript", "check.R");
        var theirs = CsvRecording
            .Open(PathOf("r.csv"))
            .Rows<Result>()
            .ToLookup(result => (result.Case, result.Kind), result => result.Value);
        Assert.That(theirs, Has.Count.EqualTo(2 * Cases));

        string[] terms = ["A", "B", "Arm", "Flag"];
        foreach (var each in rows.GroupBy(row => row.Case))
        {
            var data = Recording.From(each);
            foreach (
                var (kind, model) in new[]
                {
                    ("lm", data.LinearRegression("Y", terms).PlainErrors()),
                    ("glm", data.LogisticRegression("Sick", terms)),
                }
            )
            {
                var fit = (each.Key % 2 == 0 ? model : model.Interaction("B", "Arm")).Fit();
                Assert.That(
                    NumbersOf(fit),
                    Is.EqualTo(theirs[(each.Key, kind)]).Within(1e-4).Percent,
                    $"{kind} {each.Key}"
                );
            }
        }
    }

    [Test]
    public void Patients_without_a_treatment_are_no_arm_of_the_pbc_trial()
    {
        var r = Run(
            "Rscript",
            "-e",
            "d <- survival::pbc; write.csv(d, 'p.csv', row.names = FALSE); "
                + "cat(format(t.test(age ~ trt, d)$p.value, digits = 15))"
        );
        var table = CsvRecording.Open(PathOf("p.csv")).TableOne("age").GroupBy("trt").WithPValues();
        Assert.That(
            table.Number("P"),
            Is.EqualTo(double.Parse(r, System.Globalization.CultureInfo.InvariantCulture)).Within(1e-4).Percent
        );
    }

    private static IEnumerable<double?> NumbersOf(RegressionFit fit) =>
        fit
            .Coefficients.SelectMany(each =>
                new[] { each.Estimate, each.StandardError, each.P, each.Interval?.Low, each.Interval?.High }
            )
            .Concat([fit.RowCount, fit.Aic]);

    // With scales far apart, large means, correlated terms and nulls.
    private static IEnumerable<Row> Case(int id, Random random)
    {
        var size = random.GetItems([120, 300, 1000], 1)[0];
        var scale = Math.Pow(10, random.Next(-6, 7));
        var mean = random.GetItems([0, 50, 2000], 1)[0];
        var ownShare = random.GetItems([1, 0.3, 0.001], 1)[0];
        double Noise() => random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5;
        for (var i = 0; i < size; i++)
        {
            var (a, arm, flag) = (Noise(), random.Next(3), random.Next(2));
            var effect = a + (0.3 * arm) - (0.5 * flag);
            yield return new Row(
                id,
                random.Next(20) == 0 ? null : scale * (mean + a),
                a + (ownShare * Noise()),
                random.Next(20) == 0 ? null : $"arm{arm}",
                flag,
                mean + effect + (3 * Noise()),
                random.NextDouble() < 1 / (1 + Math.Exp(-effect)) ? 1 : 0
            );
        }
    }

    private sealed record Row(int Case, double? A, double B, string? Arm, int Flag, double Y, int Sick);

    private sealed record Result(int Case, string Kind, double Value);
}
