using SimRecorder.Tables;

namespace SimRecorder.Tests;

[Explicit("Needs R, which .ci/run installs.")]
[Category("OutsidePrograms")]
internal sealed class EstimatesAgainstRTests : ExperimentTest
{
    private const string Script = """
        runs <- read.csv("runs.csv")
        paired <- as.logical(commandArgs(TRUE))
        values <- function(set) runs$X[runs$Arm == set$Arm & runs$Scale == set$Scale]
        sets <- split(unique(runs[c("Arm", "Scale")]), seq_len(nrow(unique(runs[c("Arm", "Scale")]))))
        save <- function(rows, file) write.csv(format(rows, digits = 15), file, row.names = FALSE)
        save(do.call(rbind, lapply(sets, function(set) {
          test <- t.test(values(set), conf.level = 0.9)
          data.frame(Mean = test$estimate, Sd = sd(values(set), na.rm = TRUE),
                     Low = test$conf.int[1], High = test$conf.int[2])
        })), "estimates.csv")
        tests <- do.call(rbind, lapply(Filter(function(set) set$Arm > 0, sets), function(set) {
          test <- t.test(values(set), values(list(Arm = 0, Scale = set$Scale)), paired = paired, conf.level = 0.99)
          data.frame(Difference = mean(test$conf.int),
                     Low = test$conf.int[1], High = test$conf.int[2], P = test$p.value)
        }))
        tests$AdjustedP <- p.adjust(tests$P, "holm")
        save(tests, "tests.csv")
        """;

    // The scripts below give it `one` and `two`.
    private const string OverSets = """
        runs <- na.omit(read.csv("runs.csv"))
        paired <- as.logical(commandArgs(TRUE))
        sets <- split(runs$X, runs$Value)
        save <- function(rows, file) write.csv(format(do.call(rbind, rows), digits = 15), file, row.names = FALSE)
        save(lapply(sets, one), "estimates.csv")
        save(lapply(sets[names(sets) != "0.3"], two, sets[["0.3"]]), "tests.csv")
        """;

    private const string OfProportions = """
        exact <- function(x) binom.test(sum(x), length(x), conf.level = 0.9)$conf.int
        one <- function(x) data.frame(Low = exact(x)[1], High = exact(x)[2])
        two <- function(x, y) {
          if (paired) { up <- x > y; y <- x < y; x <- up }
          p <- c(mean(x), mean(y))
          r <- if (paired && prod(p) > 0) cor(x, y) else 0
          margin <- function(a, b) sqrt(a^2 + b^2 - 2 * r * a * b)
          data.frame(Low = -diff(p) - margin(p[1] - exact(x)[1], exact(y)[2] - p[2]),
                     High = -diff(p) + margin(exact(x)[2] - p[1], p[2] - exact(y)[1]),
                     P = if (!paired) fisher.test(cbind(c(sum(x), sum(!x)), c(sum(y), sum(!y))))$p.value
                         else if (sum(p) == 0) 1 else binom.test(sum(x), sum(x, y))$p.value)
        }
        """;

    private const string OfSkewed = """
        third <- function(x) sum((x - mean(x))^3) / (length(x) - 1) / (length(x) - 2) / length(x)
        skew <- function(x) third(x) * length(x)^2 / sd(x)^3
        johnson <- function(test, gammas) {
          more <- gammas * test$stderr * (2 * qt(0.95, test$parameter)^2 + 1) / 6
          data.frame(Low = test$conf.int[1] + min(0, more), High = test$conf.int[2] + max(0, more))
        }
        one <- function(x) johnson(t.test(x, conf.level = 0.9), 3 * skew(x) / sqrt(length(x)))
        two <- function(x, y) if (paired) one(x - y) else {
          test <- t.test(x, y, conf.level = 0.9)
          m <- length(x); n <- length(y)
          own <- (third(x) - third(y)) / test$stderr^3
          alike <- (m * skew(x) + n * skew(y)) / (m + n) * (n - m) / sqrt(m * n * (m + n))
          johnson(test, c(3 * own * (abs(own) > 0.2), alike * (abs(alike) > 0.2)))
        }
        """;

    [Test]
    public void Intervals_tests_and_Holms_adjustment_agree([Values] bool isPaired)
    {
        var sets = Experiment.Grid([0, 1, 2, 3], [1e-4, 1, 1e5], (arm, scale) => new { Arm = arm, Scale = scale });
        var setup = Over([.. sets]).WithReplicates(9).WithSeed(7);
        var result = (isPaired ? setup.WithCommonRandomNumbers() : setup).Run(Study, run =>
        {
            var (arm, draws) = (
                run.Parameters.Arm,
                Enumerable.Range(0, 4).Select(_ => run.Random.NextDouble()).ToList()
            );
            double? value = run.Replicate == arm ? null : run.Parameters.Scale * (draws[0] + (arm * draws[arm] / 4));
            Recording.From([value]).WriteTo(run.Table("values"));
        });
        var outcomes = result.Outcomes("values", a => a.Mean("Value", "X"));
        outcomes.ToRecording().WriteToCsv(PathOf("runs.csv"));
        File.WriteAllText(PathOf("check.R"), Script);
        Run("Rscript", "check.R", $"{isPaired}");

        AssertAgrees(outcomes.Estimate(0.9), "estimates.csv");
        AssertAgrees(outcomes.CompareWith(new { Arm = 0 }, 0.99), "tests.csv");
    }

    [Test]
    public void Proportions_and_their_differences_agree([Values(2, 20, 300)] int runs, [Values] bool isPaired)
    {
        var setup = Over(0.3, 0, 0.02, 0.5, 0.9, 1).WithReplicates(runs).WithPackedRuns();
        var outcomes = (isPaired ? setup.WithCommonRandomNumbers() : setup)
            .Run(Study, run =>
                Recording
                    .From([new { X = (run.Random.NextDouble() + run.Parameters) % 1 < run.Parameters ? 1 : 0 }])
                    .WriteTo(run.Table("values"))
            )
            .Outcomes("values", a => a.Max("X", "X"));
        Check(outcomes, OfProportions, isPaired);
    }

    [Test]
    public void Skewed_means_and_their_differences_agree([Values] bool isPaired)
    {
        var setup = Over(0.3, -2, 0.01, 5).WithReplicates(200).WithPackedRuns();
        var outcomes = (isPaired ? setup.WithCommonRandomNumbers() : setup)
            .Run(Study, run =>
            {
                var isLeftOut = !isPaired && run.Parameters != 0.3 && run.Replicate >= 40;
                double? value = isLeftOut ? null : run.Parameters * (run.Random.LogNormal() - 1);
                Recording.From([new { X = value }]).WriteTo(run.Table("values"));
            })
            .Outcomes("values", a => a.Max("X", "X"));
        Check(outcomes, OfSkewed, isPaired);
    }

    [Test]
    public void Critical_values_agree_for_any_number_of_runs()
    {
        var cases = Experiment
            .Grid([1, 1.5, 2, 7, 30, 999, 1e5, 1e6], [0.1, 0.5, 0.95, 0.999_999], (freedom, level) => (freedom, level))
            .ToList();
        Recording.From(cases).WriteToCsv(PathOf("cases.csv"));
        Run(
            "Rscript",
            "-e",
            "with(read.csv('cases.csv'), writeLines(c('T', format(qt((1 + Item2) / 2, Item1), digits = 15)), 't.csv'))"
        );
        AssertAgrees(
            Recording.From(
                cases.Select(each => new { T = new StudentEstimate(0, 1, each.freedom).Interval(each.level).High })
            ),
            "t.csv"
        );
    }

    private void Check(Outcomes outcomes, string functions, bool isPaired)
    {
        outcomes.ToRecording().WriteToCsv(PathOf("runs.csv"));
        File.WriteAllLines(PathOf("check.R"), [functions, OverSets]);
        Run("Rscript", "check.R", $"{isPaired}");
        AssertAgrees(outcomes.Estimate(0.9), "estimates.csv");
        AssertAgrees(outcomes.CompareWith(new { Value = 0.3 }, 0.9), "tests.csv");
    }

    private void AssertAgrees(Recording ours, string file)
    {
        var theirs = CsvRecording.Open(PathOf(file));
        foreach (var name in theirs.Schema.Columns.Select(column => column.Name))
        {
            Assert.That(
                ours.Column<double>(name),
                Is.Not.Empty.And.EqualTo(theirs.Column<double>(name)).Within(1e-4).Percent,
                name
            );
        }
    }
}
