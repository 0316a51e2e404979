using System.Globalization;
using SimRecorder.Tables;

namespace SimRecorder.Tests;

[Explicit("Needs R with sandwich, clubSandwich and lmtest, which .ci/run installs.")]
[Category("OutsidePrograms")]
internal sealed class RobustErrorsAgainstRTests : ExperimentTest
{
    // A logistic model's errors are those of its last step of least squares.
    private const string Script = """
        check <- function(model, id) {
          test <- clubSandwich::coef_test(model, vcov = "CR2", cluster = id)
          errors <- sqrt(diag(sandwich::vcovCL(model, cluster = id, type = "HC2")))
          sprintf("%.17g", t(cbind(errors, test$df_Satt, test$p_Satt)))
        }
        for (d in split(data <- read.csv("cases.csv"), data$Case)) {
          fit <- glm(Sick ~ X + Trait + Arm, binomial, d, control = list(epsilon = 1e-13, maxit = 100))
          root <- sqrt(fitted(fit) * (1 - fitted(fit)))
          z <- root * predict(fit) + (d$Sick - fitted(fit)) / root
          cat(check(lm(Y ~ X + Trait + Arm, d), d$Id), check(lm(z ~ 0 + I(root * model.matrix(fit))), d$Id), sep = "\n")
        }
        """;

    private const string OfRuns = """
        for (d in split(data <- read.csv("runs.csv"), data$Case)) {
          model <- lm(Y ~ Value, d)
          p <- min(lmtest::bptest(model)$p.value, lmtest::bptest(model, studentize = FALSE)$p.value)
          robust <- sandwich::vcovHC(model, "HC2")
          errors <- if (p < 0.05 && any(diag(robust) > 1.1^2 * diag(vcov(model)))) robust else vcov(model)
          cat(sprintf("%.17g", sqrt(diag(errors))), sep = "\n")
        }
        """;

    [Test]
    public void Errors_degrees_of_freedom_and_p_values_agree_in_seeded_cases()
    {
        var random = new SeededRandom(1);
        var cases = Enumerable.Range(0, 40).Select(id => Case(id, random)).ToList();
        Recording.From(cases.SelectMany(rows => rows)).WriteToCsv(PathOf("cases.csv"));
        var ours = cases
            .Select(rows => Recording.From(rows).WithRoles(null, "Id"))
            .SelectMany(data =>
                new[]
                {
                    data.LinearRegression("Y", "X", "Trait", "Arm"),
                    data.LogisticRegression("Sick", "X", "Trait", "Arm"),
                }
            )
            .SelectMany(model => model.Fit().Coefficients)
            .SelectMany(each => new[] { each.StandardError, each.DegreesOfFreedom, each.P });
        Assert.That(ours, Is.EqualTo(InR(Script)).Within(1e-4).Percent);
    }

    [Test]
    public void Runs_get_robust_errors_where_their_spread_differs_and_that_matters()
    {
        var runs = Over(1.0, 2, 3, 4)
            .WithReplicates(10)
            .Run(Study, run =>
                Recording
                    .From([
                        .. Enumerable
                            .Range(0, 60)
                            .Select(id => new
                            {
                                Case = id,
                                Y = Math.Exp(run.Parameters * id / 40) * run.Random.Normal(),
                            }),
                    ])
                    .WriteTo(run.Table("out"))
            )
            .Table("out");
        runs.WriteToCsv(PathOf("runs.csv"));
        var models = Enumerable
            .Range(0, 60)
            .Select(id => runs.WhereBetween("Case", id, id).LinearRegression("Y", "Value"))
            .ToList();
        Assert.That(models.Count(model => $"{model}".Contains("HC2", StringComparison.Ordinal)), Is.InRange(10, 50));
        Assert.That(
            models.SelectMany(model => model.Fit().Coefficients, (_, each) => each.StandardError),
            Is.EqualTo(InR(OfRuns)).Within(1e-4).Percent
        );
    }

    // Clusters of 1 to 30 rows, in mixed order.
    private static Row[] Case(int id, Random random)
    {
        var (rows, scale) = (new List<Row>(), Math.Pow(10, random.Next(-3, 4)));
        for (var cluster = random.GetItems([12, 25, 60], 1)[0]; cluster > 0; cluster--)
        {
            var (level, trait) = (random.Normal(), random.Normal());
            for (var row = cluster <= 9 ? 30 : random.GetItems([1, 2, 7], 1)[0]; row > 0; row--)
            {
                var x = random.Normal();
                var y = level + x + random.Normal();
                rows.Add(
                    new(
                        id,
                        cluster,
                        scale * (x + 20),
                        trait,
                        $"arm{cluster % 3}",
                        y,
                        y + (3 * random.Normal()) > 0 ? 1 : 0
                    )
                );
            }
        }

        return [.. rows.OrderBy(_ => random.Next())];
    }

    private double[] InR(string script)
    {
        File.WriteAllText(PathOf("check.R"), script);
        var lines = Run("Rscript", "check.R").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(lines, line => double.Parse(line, CultureInfo.InvariantCulture));
    }

    private sealed record Row(int Case, int Id, double X, double Trait, string Arm, double Y, int Sick);
}
