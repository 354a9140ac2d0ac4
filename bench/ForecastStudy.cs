using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Workflows.Preparation;
using Frequency = CoVaR.Gpu.Workflows.Preparation.Frequency;

namespace CoVaR.Gpu.Bench;

/// <summary>The volatility model's forecasts beside the GARCH benchmark's, and beside a published comparison.</summary>
internal static class ForecastStudy
{
    private static readonly double[] Levels = [0.01, 0.025, 0.05];

    private static readonly (string Name, DateOnly From, DateOnly To)[] Crises =
    [
        ("2008", new(2008, 1, 1), new(2008, 12, 31)),
        ("2020", new(2020, 1, 1), new(2020, 12, 31)),
        ("March 2023", new(2023, 3, 1), new(2023, 3, 31)),
    ];

    /// <summary>Dimitriadis and Hoga's best VaR score for each bank, of their twelve models.</summary>
    private static readonly (string Bank, double Best)[] Published = [("BAC", 2.040), ("C", 2.098), ("GS", 1.832), ("JPM", 1.690)];

    private static readonly FitSettings Settings = new()
    {
        Systems = [],
        Models = [QuantileModel.Volatility],
        Measures = ["covar_exceedance"],
        Lag = 1,
        Ess = 400,
    };

    /// <summary>The markets that played no part in setting the model's constants.</summary>
    public static int Run(MarketData data)
    {
        var targets = new Targets();
        RunPublished(data, targets);
        var all = Compare(data, [new("banks/us_gsib.csv", "SP500", "SPF"), new("banks/europe.csv", "SX7E"), new("banks/us_2023.csv", "SPY", "XLF", "KRE")]);
        var atFive = all.FindAll(pair => pair.Ours.Tau == 0.05);
        targets.AtMost("VaR loss over GARCH's", LossRatio(all, Equation.Var), 0.98);
        targets.AtMost("the system's loss over GARCH's", LossRatio(all, Equation.Covar), 0.98);
        targets.AtMost("per cent of VaR series that Kupiec rejects at τ = 0.05", Rejected(atFive, Equation.Var), 20);
        targets.AtMost("per cent of the system's series that Kupiec rejects at τ = 0.05", Rejected(atFive, Equation.Covar), 20);
        targets.AtMost("per cent breached in distress at τ = 0.05", InDistress(atFive, Equation.Covar, pair => pair.Ours), 7.5);
        return targets.ExitCode;
    }

    /// <summary>The markets on which the constants were set.</summary>
    public static int RunOnTuningData(MarketData data)
    {
        Compare(data, [new("financials/prices_daily.csv", "SP500"), new("us19/prices_daily.csv", "SP500")]);
        return 0;
    }

    private static void RunPublished(MarketData data, Targets targets)
    {
        var input = new InputSettings { Prices = [data["banks/us_gsib.csv"]], From = new(2000, 1, 4), To = new(2021, 12, 31) };
        var panel = PanelLoader.Load(input, forecasting: true).Panel;
        var settings = Settings with { Systems = ["SP500"], Institutions = [.. Published.Select(bank => bank.Bank)], Ess = 1000 };
        var series = Estimator.Backtest(panel, settings, new() { Window = 3000, Start = panel.Dates[3000], Refit = 100 }).Series;
        BacktestSeries Of(string bank, Equation equation) =>
            series.Single(own => own.Institution == bank && own.Equation == equation && own.Forecaster == Forecaster.Volatility);

        Console.WriteLine("| Bank | Forecasts | VaR score | Their best | Breached | CoVaR score | Breached in distress |\n|---|---|---|---|---|---|---|");
        foreach (var (bank, best) in Published)
        {
            var own = Of(bank, Equation.Var);
            var system = Of(bank, Equation.CovarExceedance);
            Console.WriteLine(
                $"| {bank} | {own.Forecasts.Count} | {10 * own.Pinball:0.000} | {best:0.000} | {100 * own.HitRate:0.0}% | {1000 * system.Pinball:0.00} | {100 * system.HitRate:0.0}% |"
            );
        }

        targets.AtMost("highest VaR score over their best", Published.Max(bank => 10 * Of(bank.Bank, Equation.Var).Pinball!.Value / bank.Best), 1);
        targets.AtMost("mean CoVaR score", Published.Average(bank => 1000 * Of(bank.Bank, Equation.CovarExceedance).Pinball!.Value), 6.1);
    }

    private static List<Rivals> Compare(MarketData data, Market[] markets)
    {
        Console.WriteLine(
            "\n| Market | Period | τ | VaR loss | System's loss | Exceedance loss | VaR breached | Kupiec rejects | System breached in distress | GARCH's | Exceedance breached | GARCH's |"
                + "\n|---|---|---|---|---|---|---|---|---|---|---|---|"
        );
        var all = new List<Rivals>();
        foreach (var market in markets)
        {
            foreach (var frequency in (Frequency[])[Frequency.Daily, Frequency.Weekly])
            {
                var pairs = Backtest(data, market, frequency);
                all.AddRange(pairs);
                foreach (var level in pairs.GroupBy(pair => pair.Ours.Tau))
                {
                    PrintRow($"{market.File} | {frequency} | {level.Key}", [.. level]);
                }
            }
        }

        foreach (var level in all.GroupBy(pair => pair.Ours.Tau))
        {
            PrintRow($"All | | {level.Key}", [.. level]);
        }

        Console.WriteLine("\n| At τ = 0.05 | VaR loss | System's loss | VaR breached | GARCH's | System breached | GARCH's |\n|---|---|---|---|---|---|---|");
        foreach (var (name, from, to) in Crises)
        {
            PrintCrisis(name, all.FindAll(pair => pair.Ours.Tau == 0.05), date => date >= from && date <= to);
        }

        return all;
    }

    /// <summary>Rolling windows of up to eight years, refitted yearly, from four years into the data.</summary>
    private static List<Rivals> Backtest(MarketData data, Market market, Frequency frequency)
    {
        var input = new InputSettings { Prices = [data[market.File]], Frequency = frequency, From = new(2000, 1, 1), DropHolidays = true };
        var prepared = PanelLoader.Load(input, forecasting: true);
        var panel = prepared.Panel.With(prepared.Days);
        var year = frequency == Frequency.Daily ? 252 : 52;
        var firms = panel.Returns.Select(series => series.Name).Except([market.System, .. market.OtherIndices]);
        var settings = Settings with { Systems = [market.System], Institutions = [.. firms], Taus = Levels };
        var series = Estimator.Backtest(panel, settings, new() { Start = panel.Dates[4 * year], Window = 8 * year, Refit = year, WithGarch = true }).Series;
        return
        [
            .. series
                .Where(own => own.Forecaster == Forecaster.Volatility && own.Forecasts.Count > 0)
                .Zip(series.Where(own => own.Forecaster == Forecaster.Garch && own.Forecasts.Count > 0), (ours, garch) => new Rivals(ours, garch)),
        ];
    }

    private static void PrintRow(string heading, List<Rivals> pairs) =>
        Console.WriteLine(
            $"| {heading} | {LossRatio(pairs, Equation.Var):0.000} | {LossRatio(pairs, Equation.Covar):0.000} | {LossRatio(pairs, Equation.CovarExceedance):0.000} "
                + $"| {100 * Of(pairs, Equation.Var).Average(pair => pair.Ours.HitRate):0.0}% | {Rejected(pairs, Equation.Var):0}% "
                + $"| {InDistress(pairs, Equation.Covar, pair => pair.Ours):0.0}% | {InDistress(pairs, Equation.Covar, pair => pair.Garch):0.0}% "
                + $"| {InDistress(pairs, Equation.CovarExceedance, pair => pair.Ours):0.0}% | {InDistress(pairs, Equation.CovarExceedance, pair => pair.Garch):0.0}% |"
        );

    private static void PrintCrisis(string name, List<Rivals> pairs, Func<DateOnly, bool> during)
    {
        IEnumerable<QuantileForecast> During(BacktestSeries series) => series.Forecasts.Where(forecast => during(forecast.Date));
        double Loss(BacktestSeries series) => During(series).Sum(forecast => CheckLoss.Of(forecast.Realised - forecast.Forecast, series.Tau));
        double Breached(BacktestSeries series) => During(series).Average(forecast => forecast.Realised < forecast.Forecast ? 100.0 : 0);
        var present = pairs.FindAll(pair => During(pair.Ours).Any());
        if (present.Count > 0)
        {
            double Ratio(Equation equation) => Of(present, equation).Average(pair => Loss(pair.Ours) / Loss(pair.Garch));
            string Breaches(Equation equation) =>
                $"{Of(present, equation).Average(pair => Breached(pair.Ours)):0.0}% | {Of(present, equation).Average(pair => Breached(pair.Garch)):0.0}%";
            Console.WriteLine($"| {name} | {Ratio(Equation.Var):0.000} | {Ratio(Equation.Covar):0.000} | {Breaches(Equation.Var)} | {Breaches(Equation.Covar)} |");
        }
    }

    private static IEnumerable<Rivals> Of(List<Rivals> pairs, Equation equation) => pairs.Where(pair => pair.Ours.Equation == equation);

    /// <summary>Each series counts alike. An exceedance score can be 0, so there the scores are summed first.</summary>
    private static double LossRatio(List<Rivals> pairs, Equation equation) =>
        equation == Equation.CovarExceedance
            ? Of(pairs, equation).Sum(pair => pair.Ours.Pinball!.Value) / Of(pairs, equation).Sum(pair => pair.Garch.Pinball!.Value)
            : Of(pairs, equation).Average(pair => pair.Ours.Pinball!.Value / pair.Garch.Pinball!.Value);

    private static double Rejected(List<Rivals> pairs, Equation equation) => Of(pairs, equation).Average(pair => pair.Ours.KupiecP < 0.05 ? 100.0 : 0);

    private static double InDistress(List<Rivals> pairs, Equation equation, Func<Rivals, BacktestSeries> whose) =>
        100 * Of(pairs, equation).Average(pair => whose(pair).DistressHitRate)!.Value;

    private sealed record Market(string File, string System, params string[] OtherIndices);

    private sealed record Rivals(BacktestSeries Ours, BacktestSeries Garch);
}
