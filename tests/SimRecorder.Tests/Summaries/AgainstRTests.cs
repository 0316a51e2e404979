using SimRecorder.Tables;

namespace SimRecorder.Tests;

[Explicit("Needs R, which .ci/run installs.")]
[Category("OutsidePrograms")]
internal sealed class AgainstRTests : FileTest
{
    private const string Script = """
        data <- read.csv("cases.csv", colClasses = c(L = "character"), na.strings = "")
        p <- function(test) tryCatch(suppressWarnings(test)$p.value, error = function(e) NA)
        results <- lapply(split(data, data$Case), function(case) {
          x <- split(case$X[!is.na(case$X)], case$G[!is.na(case$X)])
          numbers <- case[!is.na(case$X), ]
          counts <- table(case$L, ifelse(is.na(case$L), NA, case$G))
          two <- length(x) == 2
          welch <- tryCatch(if (two) t.test(x[[1]], x[[2]])$conf.int[1] else NA, error = function(e) NA)
          data.frame(
            Normal = if (two) p(t.test(x[[1]], x[[2]])) else p(oneway.test(X ~ factor(G), numbers)),
            Ranks = if (two) p(wilcox.test(x[[1]], x[[2]])) else p(kruskal.test(x)),
            Counts = if (min(dim(counts)) < 2) NA else if (all(dim(counts) == 2)) p(fisher.test(counts)) else p(chisq.test(counts, correct = FALSE)),
            Low = welch)
        })
        write.csv(format(do.call(rbind, results), digits = 15), "r.csv", row.names = FALSE)
        """;

    [Test]
    public void P_values_agree_in_seeded_cases_with_ties_missing_values_and_tiny_groups()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 400).SelectMany(id => Case(id, random)).ToList();
        Recording.From(rows).WriteTo(new CsvSink(PathOf("cases.csv")));
        File.WriteAllText(PathOf("check.R"), Script);
        Run("Rscript", "check.R");
        var theirs = CsvRecording.Open(PathOf("r.csv"));

        var ours = rows.GroupBy(row => row.Case)
            .Select(Recording.From)
            .Select(data =>
                (
                    Data: data,
                    Table: data.TableOne("X")
                        .GroupBy("G")
                        .WithPValues()
                        .WithTest(VariableKind.Normal, HypothesisTests.Welch)
                )
            )
            .ToList();
        void Agrees(string column, IEnumerable<double?> found)
        {
            double?[] expected = [.. theirs.Column<double?>(column).Select(p => p is double.NaN ? null : p)];
            Assert.That(expected.Count(p => p is not null), Is.AtLeast(150), column);
            Assert.That(
                found
                    .Zip(expected)
                    .Index()
                    .Where(pair =>
                        pair.Item.First is { } p
                            ? !(Math.Abs(p - pair.Item.Second ?? double.NaN) <= 1e-6 * Math.Abs(p))
                            : pair.Item.Second is not null
                    ),
                Is.Empty,
                column
            );
        }

        Agrees("Normal", ours.Select(each => each.Table.Number("P")));
        Agrees("Low", ours.Select(each => each.Table.Number("CI low")));
        Agrees("Ranks", ours.Select(each => each.Table.NonNormal("X").Number("P")));
        Agrees(
            "Counts",
            ours.Select(each =>
                each.Data.TableOne("L")
                    .GroupBy("G")
                    .WithPValues()
                    .WithTest("L", HypothesisTests.FisherOrChiSquare)
                    .Number("P")
            )
        );
    }

    [Test]
    public void Table_1_of_the_Palmer_penguins()
    {
        var r = Run(
            "Rscript",
            "-e",
            "d <- palmerpenguins::penguins; write.csv(d, 'p.csv', row.names = FALSE); "
                + "cat(format(oneway.test(body_mass_g ~ species, d)$p.value, digits = 15))"
        );
        var table = CsvRecording
            .Open(PathOf("p.csv"))
            .TableOne("body_mass_g")
            .GroupBy("species")
            .HideTotal()
            .WithPValues();
        Assert.That(table.Build().Lines()[3], Is.EqualTo("Mean (SD)|3701 (459)|3733 (384)|5076 (504)|"));
        Assert.That(
            table.Number("P"),
            Is.EqualTo(double.Parse(r, System.Globalization.CultureInfo.InvariantCulture)).Within(1e-4).Percent
        );
    }

    private static IEnumerable<Row> Case(int id, Random random)
    {
        var (groups, hasTies, shift, levels) = (
            Math.Max(2, random.Next(5)),
            random.Next(2) == 0,
            random.GetItems([0, 0.3, 4], 1)[0],
            Math.Max(2, random.Next(5))
        );
        for (var group = 0; group < groups; group++)
        {
            for (var size = random.GetItems([1, 2, 3, 8, 20, 49, 55, 300], 1)[0]; size > 0; size--)
            {
                var x = ((random.NextDouble() + random.NextDouble()) * (group + 2)) + (shift * group);
                var level = Math.Min(levels - 1, (int)((random.NextDouble() * levels) + (shift * group / 6)));
                yield return new Row(
                    id,
                    group,
                    random.Next(10) == 0 ? null
                        : hasTies ? Math.Round(x)
                        : x,
                    random.Next(10) == 0 ? null : $"l{level}"
                );
            }
        }
    }

    private sealed record Row(int Case, int G, double? X, string? L);
}
