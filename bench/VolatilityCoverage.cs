using CoVaR.Gpu.Risk;
using CoVaR.Gpu.Measures;
using CoVaR.Gpu.TestSupport;

namespace CoVaR.Gpu.Bench;

/// <summary>How often the volatility model's calibrated intervals hold the true measures, which rest on the market's hidden state.</summary>
internal static class VolatilityCoverage
{
    private const int Firms = 8;

    private static readonly string[] Measures = ["var", "covar", "delta_covar", "covar_exceedance", "coes", "mes", "lrmes"];
    private static readonly double[] Levels = [0.01, 0.05];

    /// <summary>Runs the markets that played no part in setting the constants, or with <paramref name="tuning"/> those that did.</summary>
    public static int Run(int runs, bool tuning)
    {
        Dynamics[] markets = tuning ? [Dynamics.Gjr, Dynamics.Stochastic] : [Dynamics.Garch, Dynamics.Exponential, Dynamics.TwoFactor];
        Console.WriteLine($"Per cent covered over all dates at τ = 0.01 and 0.05, {runs} runs a row.\n");
        Console.WriteLine($"| Market | Returns | {string.Join(" | ", Measures)} | Average ΔCoVaR | ΔCoVaR's error | Its half-width |");
        Console.WriteLine($"|{string.Concat(Enumerable.Repeat("---|", Measures.Length + 5))}");
        var cells = markets.SelectMany(market => Enum.GetValues<Observed>().SelectMany(observed => Row(market, observed, runs))).ToList();
        foreach (var freedom in tuning ? [] : (double[])[4, 1000])
        {
            Row(Dynamics.Constant, Observed.Daily, runs / 4, freedom);
        }

        Console.WriteLine($"\n| Mean of {Firms} firms | ΔCoVaR | MES | With independent errors |\n|---|---|---|---|");
        Array.ForEach(markets, market => TotalsRow(market, runs / 4));
        var targets = new Targets();
        targets.AtLeast("lowest coverage", cells.Min(), 90);
        targets.AtMost("highest coverage", cells.Max(), 98);
        return targets.ExitCode;
    }

    private static IReadOnlyList<InstitutionResult> Fit(MovingMarket market, double[] levels)
    {
        var settings = new FitSettings
        {
            Systems = ["SYS"],
            Models = [QuantileModel.Volatility],
            Taus = levels,
            Measures = Measures,
            Draws = 24,
            Warmup = 48,
        };
        return Estimator.Fit(market.Panel, settings, new() { Backend = Backend.Cpu, Threads = 1 }).Institutions;
    }

    private static double Covers(Interval interval, double truth) => interval.Lower <= truth && truth <= interval.Upper ? 100 : 0;

    /// <summary>Prints a row, and returns the coverages of VaR, CoVaR and ΔCoVaR.</summary>
    private static double[] Row(Dynamics dynamics, Observed observed, int runs, double? freedom = null)
    {
        double[] Judge(MovingMarket market, RiskSeries series)
        {
            double Mean(string measure, Func<Estimate, double, double> of) =>
                series.ByMeasure[measure].ByDate.Zip(market.Truth(measure, series.Tau)[^series.Dates.Count..], of).Average();
            var average = market.Truth("delta_covar", series.Tau)[^series.Dates.Count..].Average();
            return
            [
                .. Measures.Select(measure => Mean(measure, (estimate, truth) => Covers(estimate.Calibrated!.Value, truth))),
                Covers(series.AverageDeltaCovar.Calibrated!.Value, average),
                100 * Mean("delta_covar", (estimate, truth) => Math.Abs((estimate.Mean / truth) - 1)),
                100 * Mean("delta_covar", (estimate, truth) => (estimate.Calibrated!.Value.Lower - estimate.Mean) / truth),
            ];
        }

        var outcomes = Enumerable
            .Range(1000 * ((10 * (int)dynamics) + (int)observed), runs)
            .AsParallel()
            .Select(seed => new MovingMarket(dynamics, observed, observed == Observed.Daily ? 1500 : 520, seed, freedom: freedom))
            .SelectMany(market => Fit(market, Levels)[0].Series.Select(series => Judge(market, series)))
            .ToList();
        double[] means = [.. outcomes[0].Select((_, column) => outcomes.Average(outcome => outcome[column]))];
        Console.WriteLine($"| {dynamics}{(freedom is null ? "" : $", ν = {freedom}")} | {observed} | {string.Join(" | ", means.Select(mean => $"{mean:0.0}"))} |");
        return means[..3];
    }

    private static void TotalsRow(Dynamics dynamics, int runs)
    {
        double[] Judge(MovingMarket market)
        {
            var firms = Fit(market, [0.05]).Select(own => own.Series[0]).ToList();
            var dates = firms[0].Dates.Count;
            double Coverage(string measure, Func<List<Estimate>, Interval> intervalOf)
            {
                var truths = Enumerable.Range(0, Firms).Select(firm => market.Truth(measure, 0.05, firm)[^dates..]).ToList();
                return Enumerable
                    .Range(0, dates)
                    .Average(date => Covers(intervalOf(firms.ConvertAll(firm => firm.ByMeasure[measure].ByDate[date])), truths.Average(truth => truth[date])));
            }

            double OfTotal(string measure) => Coverage(measure, estimates => Totals.Of(estimates, KnownMeasures.Named(measure)).Interval);
            return [OfTotal("delta_covar"), OfTotal("mes"), Coverage("delta_covar", Independent)];
        }

        var outcomes = Enumerable.Range(500_000, runs).AsParallel().Select(seed => Judge(new MovingMarket(dynamics, Observed.WeeklyWithDays, 520, seed, Firms))).ToList();
        Console.WriteLine($"| {dynamics} | {string.Join(" | ", outcomes[0].Select((_, column) => $"{outcomes.Average(outcome => outcome[column]):0.0}"))} |");
    }

    private static Interval Independent(List<Estimate> estimates)
    {
        var mean = estimates.Average(estimate => estimate.Mean);
        var margin = Math.Sqrt(estimates.Sum(estimate => Math.Pow(estimate.Calibrated!.Value.Upper - estimate.Mean, 2))) / estimates.Count;
        return new Interval(mean - margin, mean + margin);
    }
}
