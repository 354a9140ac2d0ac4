using CoVaR.Gpu.Models.Dynamic;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Preparation;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Bench;

/// <summary>The paper's application on us19. Its printed estimates are read from <c>paper/estimates.csv</c> beside the data folder.</summary>
internal static class PaperStudy
{
    private static readonly FitSettings Paper = new()
    {
        Systems = ["SP500"],
        Taus = [0.025, 0.05],
        Prior = Prior.Paper,
    };

    public static int Run(MarketData data)
    {
        var path = data["../paper/estimates.csv"];
        var printed = TableReader
            .Rows(() => File.OpenRead(path), TableFormat.Csv, path)
            .ToDictionary(
                row => (row.Text("model"), row.Number("tau")!.Value, row.Text("institution"), row.Text("equation"), row.Text("parameter")),
                row => (Map: row.Number("map")!.Value, Hpd: new Interval(row.Number("hpd_lower")!.Value, row.Number("hpd_upper")!.Value))
            );
        var panel = PanelLoader.Load(data.Us19).Panel;

        // With s² estimated a tail fit needs hundreds of sweeps for each effective draw, so the dynamic fits ask for fewer.
        FitSummary[] Fit(FitSettings settings) =>
            [.. Estimator.Fit(panel, settings with { LastDateOnly = true }).Institutions.SelectMany(institution => institution.Fits)];
        FitSummary[] fits =
        [
            .. Fit(Paper with { Ess = 4000 }),
            .. Fit(Paper with { Models = [QuantileModel.Dynamic], Chains = 4, Warmup = 2000, Ess = 400 }),
        ];
        var pairs = fits.SelectMany(fit =>
                fit.Parameters.Select(parameter =>
                    (
                        Key: (Model: Words.Of(fit.Model), fit.Tau, fit.Institution!, Equation: Words.Of(fit.Equation), Parameter: parameter.Name),
                        Ours: parameter.Estimate
                    )
                )
            )
            .Where(pair => printed.ContainsKey(pair.Key))
            .Select(pair => (pair.Key, pair.Ours, Theirs: printed[pair.Key]))
            .ToList();

        Console.WriteLine(
            "| Model | Parameters | HPD intervals that overlap | Correlation of modes | Our mean mode | The paper's |\n|---|---|---|---|---|---|"
        );
        var overlaps = new Dictionary<string, int>();
        foreach (
            var group in pairs.GroupBy(pair =>
                (pair.Key.Model, Kind: pair.Key.Parameter is "beta" or "sigma" ? $"{pair.Key.Parameter}, {pair.Key.Equation}" : "other coefficients")
            )
        )
        {
            var overlap = overlaps[$"{group.Key.Model} {group.Key.Kind}"] = group.Count(pair =>
                pair.Ours.Hpd.Lower <= pair.Theirs.Hpd.Upper && pair.Theirs.Hpd.Lower <= pair.Ours.Hpd.Upper
            );
            var (ours, theirs) = (group.Select(pair => pair.Ours.Map), group.Select(pair => pair.Theirs.Map));
            var figures =
                group.Key.Kind == "other coefficients"
                    ? " | |"
                    : $"{Correlation.Pearson(ours, theirs):0.00} | {ours.Average():0.000} | {theirs.Average():0.000}";
            Console.WriteLine($"| {group.Key.Model} | {group.Key.Kind} | {overlap} of {group.Count()} | {figures} |");
        }

        Console.WriteLine();
        foreach (var group in fits.Where(fit => fit.Equation != Equation.Median).GroupBy(fit => (fit.Model, fit.Tau)))
        {
            Console.WriteLine(
                $"{group.Key}: in-sample hit rate {group.Average(fit => fit.HitRate):P1}; of {group.Count()} fits, "
                    + $"{group.Count(fit => fit.Status == FitStatus.Ok)} converged and {group.Count(fit => fit.Notices.Any(notice => notice.Code == DynamicDesign.HuggingCode))} hug the data"
            );
        }

        Backtest(data);
        var targets = new Targets();
        targets.AtLeast("static β intervals that overlap the paper's", overlaps["static beta, covar"], 37);
        return targets.ExitCode;
    }

    /// <summary>Firm variables are each quarter's last published values, since the weekly file's interpolation looks ahead.</summary>
    private static void Backtest(MarketData data)
    {
        var panel = PanelLoader.Load(data.Us19 with { Firm = [data["us19/firm_quarterly.csv"]], PublicationDelay = 45 }, forecasting: true).Panel;
        var settings = new FitSettings
        {
            Systems = ["SP500"],
            Lag = 1,
            Models = [QuantileModel.Static, QuantileModel.Dynamic],
            Chains = 4,
            Warmup = 150,
            Draws = 100,
            Thin = 5,
        };
        var series = Estimator.Backtest(panel, settings, new() { Start = new DateOnly(2008, 1, 1), Refit = 4 }).Series;
        Console.WriteLine("\nOne week ahead at τ = 0.05 from 2008, refitted every four weeks. Counts are of firms, at the 5% level.\n");
        Console.WriteLine(
            "| Equation | Forecaster | Forecasts | Hit rate | Pinball loss | Kupiec rejects | Christoffersen | Dynamic quantile | Beats historical | Loses to it | Loses to static |\n|---|---|---|---|---|---|---|---|---|---|---|"
        );
        foreach (var group in series.GroupBy(own => (own.Equation, own.Forecaster)))
        {
            int Differs(Forecaster against, int sign) =>
                group.Count(own => own.Comparisons.Any(test => test.Against == against && test.PValue < 0.05 && Math.Sign(test.Statistic) == sign));
            Console.WriteLine(
                $"| {Words.Of(group.Key.Equation)} | {Words.Of(group.Key.Forecaster)} | {group.Sum(own => own.Forecasts.Count)} | {100 * group.Average(own => own.HitRate):0.0}% | {group.Average(own => own.Pinball):0.000} | "
                    + $"{group.Count(own => own.KupiecP < 0.05)} | {group.Count(own => own.ChristoffersenP < 0.05)} | {group.Count(own => own.DynamicQuantileP < 0.05)} | "
                    + $"{Differs(Forecaster.Historical, -1)} | {Differs(Forecaster.Historical, 1)} | {Differs(Forecaster.Static, 1)} |"
            );
        }

        Console.WriteLine();
    }
}
