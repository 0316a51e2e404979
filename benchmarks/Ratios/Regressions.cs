using System.Diagnostics;
using System.Globalization;
using SimRecorder.Tables;

namespace SimRecorder.Benchmarks;

/// <summary>Models of a million rows with ten terms, beside R's on the same numbers. It needs R and sandwich.</summary>
public static class Regressions
{
    private const int Rows = 1_000_000;
    private const int Agents = 10_000;
    private const int Rounds = 5;

    // Prints the median seconds of each fit, and its first slope.
    private const string Script = """
        d <- read.csv(commandArgs(TRUE)[1], colClasses = "numeric")
        terms <- paste(names(d)[1:10], collapse = " + ")
        time <- function(fit) {
          seconds <- replicate(5, system.time(fit())[["elapsed"]])
          cat(median(seconds), sprintf("%.17g", coef(fit())[2]), sep = "\n")
        }
        time(function() lm(paste("Y ~", terms), d))
        time(function() glm(paste("Sick ~", terms), binomial, d))
        time(function() { fit <- lm(paste("Y ~", terms), d); sandwich::vcovCL(fit, d$Id); fit })
        """;

    public static void Compare()
    {
        var random = new Random(1);
        var data = Recording.From(Enumerable.Range(0, Rows).Select(row => Row.Draw(random, id: row % Agents)));
        string[] terms = [.. data.Schema.Columns.Take(10).Select(column => column.Name)];
        var inR = InR(data);
        Report("lm", data.LinearRegression("Y", terms), seconds: inR[0], slope: inR[1]);
        Report("glm", data.LogisticRegression("Sick", terms), seconds: inR[2], slope: inR[3]);
        Report("lm with vcovCL", data.LinearRegression("Y", terms).ClusterBy("Id"), seconds: inR[4], slope: inR[5]);
    }

    private static void Report(string peer, RegressionBuilder model, double seconds, double slope)
    {
        var first = InTurns.Seconds(() => model.Build());
        var ours = InTurns.Median(Enumerable.Range(0, Rounds).Select(_ => InTurns.Seconds(() => model.Build())));
        var before = GC.GetTotalAllocatedBytes(precise: true);
        var found = model.Fit().Coefficients[1].Estimate;
        var megabytes = (GC.GetTotalAllocatedBytes(precise: true) - before) / 1e6;
        if (Math.Abs((found / slope) - 1) > 1e-6)
            throw new InvalidOperationException($"R's {peer} gives a slope of {slope}, and ours is {found}.");
        Console.WriteLine(
            $"1M rows, 10 terms: {ours * 1000:F0} ms, {seconds / ours:F1}x faster than {peer}; "
                + $"the first time {seconds / first:F1}x; {megabytes:F1} MB allocated"
        );
    }

    private static double[] InR(Recording data)
    {
        var folder = Directory.CreateTempSubdirectory("simrecorder-regression-");
        try
        {
            var (csv, script) = (Path.Combine(folder.FullName, "rows.csv"), Path.Combine(folder.FullName, "fit.R"));
            data.WriteToCsv(csv);
            File.WriteAllText(script, Script);
            var lines = ChildProcess.Lines(new ProcessStartInfo("Rscript", [script, csv]));
            return [.. lines.Select(line => double.Parse(line, CultureInfo.InvariantCulture))];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private sealed record Row(
        double A,
        double B,
        double C,
        double D,
        double E,
        double F,
        double G,
        double H,
        double I,
        double J,
        double Y,
        int Sick,
        int Id
    )
    {
        public static Row Draw(Random random, int id)
        {
            double[] x = [.. Enumerable.Range(0, 10).Select(_ => random.NextDouble())];
            var effect = x.Select((value, term) => (value - 0.5) / (term + 1)).Sum();
            var sick = random.NextDouble() < 1 / (1 + Math.Exp(-effect)) ? 1 : 0;
            return new(
                x[0],
                x[1],
                x[2],
                x[3],
                x[4],
                x[5],
                x[6],
                x[7],
                x[8],
                x[9],
                effect + random.NextDouble(),
                sick,
                id
            );
        }
    }
}
