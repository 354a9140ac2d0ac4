using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Bench;

/// <summary>
/// Coverage, width and error of the static model's calibrated intervals, plain and pooled. The truth is the linear quantile
/// regression of the population, which is what both estimate.
/// </summary>
internal static class PoolingCoverage
{
    private static readonly double[] Levels = [0.01, 0.025, 0.05, 0.1];
    private static readonly TailDesign[] Tuning = [TailDesign.Alike, TailDesign.ScaleMoves, TailDesign.BetaRises, TailDesign.TailBeta];

    /// <summary>Runs the designs that played no part in setting the constants, or with <paramref name="tuning"/> those that did.</summary>
    public static int Run(MarketData data, int runs, bool tuning)
    {
        double[][] real = [.. PanelLoader.Load(data.Us19 with { Firm = [] }).Panel.State.Select(series => series.Data)];
        Console.WriteLine($"{runs} runs a row. Width is the mean over that of the fixed interval which covers 95%; error is the root mean square.\n");
        Console.WriteLine("| Design | τ | Pooled: β | ΔCoVaR | VaR | Average ΔCoVaR | Width | Error | Plain: β | ΔCoVaR | VaR | Average ΔCoVaR | Width | Error |");
        Console.WriteLine($"|{string.Concat(Enumerable.Repeat("---|", 14))}");
        var pooled = new List<Cell>();
        var plain = new List<Cell>();
        foreach (var design in Enum.GetValues<TailDesign>().Where(design => Tuning.Contains(design) == tuning))
        {
            var market = new TailMarket(design, real);
            var truths = Truths(market);
            var outcomes = Enumerable
                .Range(10_000 * (int)design, runs)
                .AsParallel()
                .Select(seed => market.Draw(seed))
                .Select(panel => (Pooled: Judge(panel, Pooling.Levels, truths), Plain: Judge(panel, Pooling.None, truths)))
                .ToList();
            for (var level = 0; level < Levels.Length; level++)
            {
                pooled.Add(Cell.Of(outcomes.ConvertAll(run => run.Pooled[level])));
                plain.Add(Cell.Of(outcomes.ConvertAll(run => run.Plain[level])));
                Console.WriteLine($"| {design} | {Levels[level]} | {pooled[^1]} | {plain[^1]} |");
            }
        }

        var targets = new Targets();
        targets.AtLeast("pooled: lowest coverage of β or ΔCoVaR", pooled.Min(cell => cell.Judged.Min()), 92);
        targets.AtMost("pooled: highest coverage of β or ΔCoVaR", pooled.Max(cell => cell.Judged.Max()), 98);
        targets.AtMost("plain: mean width over what is needed", plain.Average(cell => cell.Width), 1.25);
        return targets.ExitCode;
    }

    /// <summary>The population's coefficients at each level, in the data's units.</summary>
    private static Truth[] Truths(TailMarket market)
    {
        var settings = new FitSettings { Systems = ["SYSTEM"], Taus = Levels, Prior = Prior.Paper };
        var modes = Plan.Of([new Scenario("", market.Draw(seed: -1, TailMarket.Population), settings)])[0]
            .Fits.AsParallel()
            .ToDictionary(fit => (fit.Equation, fit.Tau), fit => StaticMode.Of(fit.Model.Prepare(fit).Design!.Regression).Parameters[..^1]);
        return Array.ConvertAll(Levels, tau => new Truth(modes[(Equation.Var, tau)], modes[(Equation.Median, 0.5)], modes[(Equation.Covar, tau)][^1]));
    }

    private static Outcome[] Judge(Panel panel, Pooling pooling, Truth[] truths)
    {
        var settings = new FitSettings
        {
            Systems = ["SYSTEM"],
            Taus = Levels,
            Pool = pooling,
            LastDateOnly = true,
            Draws = 40,
            Thin = pooling == Pooling.None ? 3 : 1,
            Warmup = 64,
        };
        double[] last = [1, .. panel.State.Select(series => series.Data[^1])];
        double[] mean = [1, .. panel.State.Select(series => series.Data.Average())];
        Outcome Of(RiskSeries series, Truth truth)
        {
            double DeltaCovar(double[] row) => truth.Beta * Vectors.Dot(row, Vectors.Difference(truth.Var, truth.Median));
            var at = series.Measures[0];
            return new Outcome(
                [series.AverageBeta, at.DeltaCovar, at.Var, series.AverageDeltaCovar],
                [truth.Beta, DeltaCovar(last), Vectors.Dot(last, truth.Var), DeltaCovar(mean)]
            );
        }

        return [.. Estimator.Fit(panel, settings, new() { Backend = Backend.Cpu, Threads = 1 }).Institutions[0].Series.Zip(truths, Of)];
    }

    private sealed record Truth(double[] Var, double[] Median, double Beta);

    /// <summary>β, ΔCoVaR and VaR at the last date, then average ΔCoVaR.</summary>
    private sealed record Outcome(Estimate[] Estimates, double[] Truths)
    {
        public bool Covers(int index) => Estimates[index].Calibrated is var (lower, upper) && lower <= Truths[index] && Truths[index] <= upper;
    }

    /// <summary>Each quantity's coverage, then the width and error of average ΔCoVaR.</summary>
    private sealed record Cell(double[] Coverages, double Width, double Error)
    {
        public double[] Judged => [Coverages[0], Coverages[1], Coverages[3]];

        public static Cell Of(List<Outcome> runs)
        {
            var errors = runs.ConvertAll(run => Math.Abs(run.Estimates[^1].Mean - run.Truths[^1]));
            var margin = runs.Average(run => run.Estimates[^1].Calibrated!.Value.Upper - run.Estimates[^1].Mean);
            return new Cell(
                [.. Enumerable.Range(0, 4).Select(index => runs.Average(run => run.Covers(index) ? 100.0 : 0))],
                margin / SampleQuantile.Of(errors, 0.95),
                Math.Sqrt(errors.Average(error => error * error))
            );
        }

        public override string ToString() => $"{string.Join(" | ", Coverages.Select(coverage => $"{coverage:0.0}"))} | {Width:0.00} | {Error:0.00}";
    }
}
