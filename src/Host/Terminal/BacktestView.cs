using CoVaR.Gpu.Workflows;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Shows a backtest pooled over its institutions: one row for each equation, τ and forecaster.</summary>
internal sealed class BacktestView
{
    private const string Exceedance = "covar_exceedance";
    private const string Historical = "historical";
    private const string Garch = "garch";

    private readonly StudyResults results;
    private readonly Screen screen;
    private readonly bool hasGarch;
    private readonly Dictionary<Contest, TableRow> comparisons;

    private BacktestView(StudyResults results, Screen screen, bool hasGarch)
    {
        this.results = results;
        this.screen = screen;
        this.hasGarch = hasGarch;
        comparisons = results
            .Rows("diebold_mariano")
            .Concat(results.Rows("fissler_hoga"))
            .Where(row => row.Text("against") is Historical or Garch)
            .ToDictionary(row => new Contest(row.Key(), row.Text("equation"), row.Text("against")));
    }

    public static void Show(StudyResults results, Screen screen)
    {
        var pools = BacktestPool.Of(results);
        if (pools.Count == 0)
        {
            return;
        }

        var view = new BacktestView(results, screen, pools.Exists(pool => pool.Model == Garch));
        view.ShowQuantiles(pools.FindAll(pool => pool.Equation != Exceedance));
        if (pools.FindAll(pool => pool.Equation == Exceedance) is [_, ..] exceedances)
        {
            view.ShowExceedances(exceedances);
        }
    }

    private static TextColumn<BacktestPool> Loss(string heading, List<BacktestPool> pools)
    {
        var number = TextTable.FormatFor(pools.Select(pool => pool.Mean("pinball", "forecasts")));
        return new(heading, pool => number(pool.Mean("pinball", "forecasts")));
    }

    private void ShowQuantiles(List<BacktestPool> pools)
    {
        // The further column leaves room only for short headings.
        var beatsHistorical = hasGarch ? "beats hist." : "beats historical";
        screen.Print("One-step forecasts, pooled over the institutions");
        TextTable.Show(
            screen,
            [
                new("equation", pool => pool.Equation, IsName: true),
                new("τ", pool => Invariant($"{pool.Tau}")),
                new("model", pool => pool.Model, IsName: true),
                new("forecasts", pool => Invariant($"{pool.Total("forecasts")}")),
                new("hit rate", pool => pool.Rate("hit_rate", "forecasts")),
                new("distress", pool => pool.Rate("distress_hit_rate", "distress_forecasts")),
                Loss("pinball", pools),
                new("Kupiec", pool => pool.Rejected("kupiec_p")),
                new(hasGarch ? "Christ." : "Christoffersen", pool => pool.Rejected("christoffersen_p")),
                new("DQ", pool => pool.Rejected("dq_p")),
                Wins(beatsHistorical, Historical),
                hasGarch ? Wins("beats garch", Garch) : null,
            ],
            pools,
            results.FileName("backtest")
        );
        screen.Print("The hit rate should be near τ. Under each test: the series that it rejects at 5%, out of those tested.");
        screen.Print("'distress' is the system's hit rate on the dates when the institution breached its own VaR.");
        screen.Print(
            hasGarch
                ? "'beats' counts those with a smaller loss than historical simulation, or than GARCH "
                    + "(Diebold-Mariano, 5%)."
                : "'beats historical' counts those with a smaller loss than historical simulation "
                    + "(Diebold-Mariano, 5%)."
        );
        screen.Print("'covar' is the system's quantile at the institution's realised return, since a return never equals its VaR.");
        screen.Print();
    }

    private void ShowExceedances(List<BacktestPool> pools)
    {
        screen.Print($"Exceedance CoVaR ({Exceedance}), judged on the dates of distress");
        TextTable.Show(
            screen,
            [
                new("τ", pool => Invariant($"{pool.Tau}")),
                new("model", pool => pool.Model, IsName: true),
                new("dates", pool => Invariant($"{pool.Total("distress_forecasts")}")),
                new("hit rate", pool => pool.Rate("distress_hit_rate", "distress_forecasts")),
                Loss("score", pools),
                new("binomial", pool => pool.Rejected("distress_p")),
                new("calibration", pool => pool.Rejected("calibration_p")),
                Wins("beats historical", Historical),
                hasGarch ? Wins("beats garch", Garch) : null,
            ],
            pools,
            results.FileName("backtest")
        );
        screen.Print(
            "Here 'beats' is Fissler and Hoga's test at 5%: VaR decides, and CoVaR only where the VaRs are alike."
        );
        screen.Print();
    }

    private TextColumn<BacktestPool> Wins(string heading, string rival) =>
        new(heading, pool =>
            BacktestPool.Share(
                pool.Rows.Select(row => new Contest(row.Key(), pool.Equation, rival))
                    .Where(comparisons.ContainsKey)
                    .Select(IsWon)
            )
        );

    /// <summary>Fissler and Hoga's test also rejects where the VaR is the worse one, which is no win.</summary>
    private bool IsWon(Contest contest)
    {
        if (contest.Equation != Exceedance)
        {
            return IsDecided(contest) && comparisons[contest].Value("statistic") < 0;
        }

        var ofVar = contest with { Key = contest.Key with { System = "" }, Equation = "var" };
        return IsDecided(contest) && (!IsDecided(ofVar) || IsWon(ofVar));
    }

    private bool IsDecided(Contest contest) =>
        comparisons.GetValueOrDefault(contest)?.Value("p_value") < BacktestPool.Level;

    private sealed record Contest(SeriesKey Key, string Equation, string Against);
}
