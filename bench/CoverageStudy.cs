namespace CoVaR.Gpu.Bench;

/// <summary>How often the 95% intervals hold the truth, over simulated markets of 470 weeks.</summary>
internal static class CoverageStudy
{
    private const int Dates = 470;

    /// <summary>Runs the static cells, then fewer dynamic ones with a fifth of the runs, each judged at nine dates.</summary>
    public static int Run(int runs, bool withDynamic = true)
    {
        double[] taus = [0.025, 0.05, 0.5];
        int[] regressors = [2, 10];
        var seed = 0;
        Console.WriteLine(
            $"Per cent covered: calibrated (HPD). At τ = 0.5 ΔCoVaR is exactly 0.\n\nStatic, {runs} runs a cell, at the last date:\n{Heading}"
        );
        var judged = (
            from tau in taus
            from count in regressors
            from errors in Enum.GetValues<Errors>()
            select Cell(QuantileModel.Static, tau, count, errors, runs, seed += runs)
        ).ToList();
        var targets = new Targets();
        targets.AtLeast("static: lowest coverage of β or ΔCoVaR", judged.Min(cell => cell.Min()), 90);
        targets.AtMost("static: highest coverage of β or ΔCoVaR", judged.Max(cell => cell.Max()), 98);
        if (!withDynamic)
        {
            return targets.ExitCode;
        }

        Console.WriteLine(
            $"\nDynamic, default horizon, β moving between 0.15 and 0.45, {runs / 5} runs a cell, at nine dates from first to last:\n{Heading}"
        );
        var moving = (
            from tau in taus
            from count in regressors
            from errors in new[] { Errors.Normal, Errors.Heteroscedastic }
            select Cell(QuantileModel.Dynamic, tau, count, errors, runs / 5, seed += runs)
        ).ToList();
        targets.AtLeast("dynamic: lowest coverage of β or ΔCoVaR", moving.Min(cell => cell.Min()), 90);
        return targets.ExitCode;
    }

    private static string Heading => "\n| τ | Regressors | Errors | β | ΔCoVaR | Average ΔCoVaR | VaR | CoVaR |\n|---|---|---|---|---|---|---|---|";

    /// <summary>Prints a row, and returns the calibrated coverages of β and ΔCoVaR.</summary>
    private static double[] Cell(QuantileModel model, double tau, int regressors, Errors errors, int runs, int firstSeed)
    {
        var isStatic = model == QuantileModel.Static;
        int[] rows = isStatic ? [Dates - 1] : [.. Enumerable.Range(0, 9).Select(step => step * (Dates - 1) / 8)];
        var settings = new FitSettings
        {
            Systems = ["SYSTEM"],
            Taus = [tau],
            Models = [model],
            LastDateOnly = isStatic,
            Chains = 4,
            Draws = isStatic ? 250 : 150,
            Thin = isStatic ? 2 : 5,
            Warmup = isStatic ? null : 150,
        };
        var outcomes = Enumerable
            .Range(firstSeed, runs)
            .AsParallel()
            .SelectMany(seed =>
            {
                var market = new SimulatedMarket(Dates, regressors, errors, seed, tau, isStatic ? 0 : 0.15);
                var series = Estimator
                    .Fit(market.Panel, settings with { Seed = (ulong)seed }, new() { Backend = Backend.Cpu, Threads = 1 })
                    .Institutions[0]
                    .Series.Single();
                var average = Enumerable.Range(0, Dates).Average(market.DeltaCovar);
                return rows.Select(row => (Row: row, At: series.Measures[isStatic ? 0 : row]))
                    .Select(date =>
                        new (Estimate Estimate, double Truth)[]
                        {
                            (date.At.Beta ?? series.AverageBeta, market.Beta(date.Row)),
                            (date.At.DeltaCovar, market.DeltaCovar(date.Row)),
                            (series.AverageDeltaCovar, average),
                            (date.At.Var, market.Var(date.Row)),
                            (date.At.Covar, market.Covar(date.Row)),
                        }
                    );
            })
            .ToList();

        // A dynamic fit that hugs the data has no calibrated interval, and so does not count.
        double Covered(int quantity, Func<Estimate, Interval?> interval) =>
            outcomes
                .Select(run =>
                    interval(run[quantity].Estimate) is var (lower, upper)
                        ? (lower <= run[quantity].Truth && run[quantity].Truth <= upper ? 100.0 : 0)
                        : (double?)null
                )
                .Average()!
                .Value;
        bool IsDegenerate(int quantity) => tau == 0.5 && quantity is 1 or 2;
        var cells = Enumerable
            .Range(0, 5)
            .Select(quantity =>
                IsDegenerate(quantity)
                    ? ""
                    : $"{Covered(quantity, estimate => estimate.Calibrated):0.0} ({Covered(quantity, estimate => estimate.Hpd):0})"
            );
        var without = outcomes.Count(run => run[0].Estimate.Calibrated is null) / rows.Length;
        Console.WriteLine($"| {tau} | {regressors} | {errors}{(without > 0 ? $" ({without} hug)" : "")} | {string.Join(" | ", cells)} |");
        return
        [
            .. Enumerable
                .Range(0, 3)
                .Where(quantity => !IsDegenerate(quantity))
                .Select(quantity => Covered(quantity, estimate => estimate.Calibrated)),
        ];
    }
}
