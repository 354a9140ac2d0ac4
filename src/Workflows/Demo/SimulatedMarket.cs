using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Workflows.Output;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Workflows.Demo;

/// <summary>
/// Ten years of weekly returns whose quantiles are known, and linear in last week's regressors. With f and e standard normal:
/// <code>
/// MARKET = 0.1 − 0.2·SPREAD + s·2f
/// firm   = 0.1 − 0.3·SPREAD − 0.1·(LEVERAGE − 10) + s·σ·(ρf + √(1 − ρ²)·e),   s = VOLATILITY/20
/// </code>
/// So β = 2ρ/σ, and with z the normal quantile at τ, ΔCoVaR = 2ρ·s·z. A firm's own risk σ does not enter it.
/// Volatility clusters: it follows the market's own shocks, and doubles in a crisis. The state file holds its exact
/// value, so the static model is told what the volatility model must mostly infer.
/// </summary>
internal sealed class SimulatedMarket
{
    public const string SystemName = "MARKET";

    private const int WeeksInQuarter = 13;
    private const int Weeks = (40 * WeeksInQuarter) + 1;
    private const double MarketSd = 2;

    private static readonly Firm[] Firms =
    [
        new("BANK_A", 0.88, 3.0),
        new("BANK_B", 0.66, 4.5),
        new("BANK_C", 0.44, 2.5),
        new("BROKER_A", 0.77, 5.0),
        new("BROKER_B", 0.22, 6.0),
        new("INSURER_A", 0.55, 2.8),
        new("INSURER_B", 0.33, 3.5),
        new("FUND_A", 0.11, 4.0),
    ];

    private readonly double[] volatility = new double[Weeks];
    private readonly double[] spread = new double[Weeks];
    private readonly double[] market = new double[Weeks];
    private readonly double[][] leverage;
    private readonly double[][] returns;

    public SimulatedMarket()
    {
        var normal = new Normal(SeededRandom.Xoshiro(2013));
        leverage = Array.ConvertAll(Firms, _ => new double[Weeks]);
        returns = Array.ConvertAll(Firms, _ => new double[Weeks]);
        var variance = 1.0;
        var credit = 0.0;
        for (var week = 0; week < Weeks; week++)
        {
            var factor = normal.Sample();
            var crisis = Math.Exp(-Math.Pow((week - 270) / 22.0, 2));
            variance = NextVariance(variance, factor);
            credit = (0.9 * credit) + (0.2 * normal.Sample());
            volatility[week] = Math.Round(18 * Math.Sqrt(variance) * Math.Exp(0.7 * crisis), 2);
            spread[week] = Math.Round(1 + credit + crisis, 2);

            var before = Math.Max(0, week - 1);
            market[week] = 0.1 - (0.2 * spread[before]) + (Scale(before) * MarketSd * factor);
            foreach (var (index, firm) in Firms.Index())
            {
                leverage[index][week] = 10 + (3 * Math.Sin(index + (week / (45.0 + (6 * index)))));
                var shock = (firm.Correlation * factor) + (Math.Sqrt(1 - (firm.Correlation * firm.Correlation)) * normal.Sample());
                returns[index][week] = Median(index, before) + (Scale(before) * firm.Sd * shock);
            }
        }
    }

    public void WriteReturns(CsvTableWriter table) => WriteWeekly(table, [SystemName, .. Firms.Select(firm => firm.Name)], [market, .. returns]);

    public void WriteState(CsvTableWriter table) => WriteWeekly(table, ["VOLATILITY", "SPREAD"], [volatility, spread]);

    /// <summary>Leverage is reported once a quarter, as on a balance sheet, so it has to be filled in.</summary>
    public void WriteFirm(CsvTableWriter table)
    {
        table.Row(["date", "institution", "LEVERAGE"]);
        foreach (var (index, firm) in Firms.Index())
        {
            for (var week = 0; week < Weeks; week += WeeksInQuarter)
            {
                table.Date(DateOf(week)).Text(firm.Name).Number(Math.Round(leverage[index][week], 2)).EndRow();
            }
        }
    }

    /// <summary>The true rank, ΔCoVaR, VaR and β of each firm, averaged over the dates that a fit at lag 1 covers.</summary>
    public void WriteTruth(TableWriter table, IReadOnlyList<double> taus)
    {
        var weeks = Enumerable.Range(0, Weeks - 1).ToList();
        foreach (var tau in taus)
        {
            var shift = Normal.InvCDF(0, 1, tau) * weeks.Average(Scale);
            foreach (var (place, (index, firm)) in Firms.Index().OrderByDescending(firm => firm.Item.Correlation).Index())
            {
                table
                    .Text(SystemName)
                    .Text(firm.Name)
                    .Number(tau)
                    .Count(place + 1)
                    .Number(MarketSd * firm.Correlation * shift)
                    .Number(weeks.Average(week => Median(index, week)) + (firm.Sd * shift))
                    .Number(MarketSd * firm.Correlation / firm.Sd)
                    .EndRow();
            }
        }
    }

    /// <summary>GJR-GARCH with a mean of 1: a large move raises the variance, and a fall more than a rise.</summary>
    private static double NextVariance(double variance, double shock)
    {
        var reaction = shock < 0 ? 0.2 : 0.06;
        return 0.04 + (((reaction * shock * shock) + 0.83) * variance);
    }

    private static DateOnly DateOf(int week) => new DateOnly(2015, 1, 2).AddDays(7 * week);

    private static void WriteWeekly(CsvTableWriter table, string[] names, double[][] columns)
    {
        table.Row(["date", .. names]);
        for (var week = 0; week < Weeks; week++)
        {
            table.Date(DateOf(week));
            Array.ForEach(columns, column => table.Number(Math.Round(column[week], 4)));
            table.EndRow();
        }
    }

    private double Scale(int week) => volatility[week] / 20;

    private double Median(int firm, int week) => 0.1 - (0.3 * spread[week]) - (0.1 * (leverage[firm][week] - 10));

    private sealed record Firm(string Name, double Correlation, double Sd);
}
