using CoVaR.Gpu.Workflows;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Shows a backtest pooled over its institutions: one row for each equation, τ and forecaster.</summary>
internal static class BacktestView
{
    private const double Level = 0.05;

    public static void Show(StudyResults results, Screen screen)
    {
        var pools = results
            .Rows("backtest")
            .Select(row => new Score(
                row.Key(),
                row.Text("equation"),
                row.Value("forecasts"),
                row.Value("hit_rate"),
                row.Value("pinball"),
                row.Number("kupiec_p"),
                row.Number("christoffersen_p"),
                row.Number("dq_p")
            ))
            .Where(score => score.Forecasts > 0)
            .GroupBy(score => (score.Equation, score.Key.Tau, score.Key.Model))
            .Select(scores => scores.ToList())
            .ToList();
        if (pools.Count == 0)
        {
            return;
        }

        var wins = results
            .Rows("diebold_mariano")
            .Where(row => row.Text("against") == "historical")
            .Select(row =>
                (Pool: (row.Text("equation"), row.Value("tau"), row.Text("model")), Won: row.Value("statistic") < 0 && row.Value("p_value") < Level)
            )
            .ToLookup(test => test.Pool, test => test.Won);
        var loss = TextTable.FormatFor(pools.Select(pool => Mean(pool, score => score.Pinball)));
        screen.Print("One-step forecasts, pooled over the institutions");
        TextTable.Show(
            screen,
            [
                new("equation", pool => pool[0].Equation, IsName: true),
                new("τ", pool => Invariant($"{pool[0].Key.Tau}")),
                new("model", pool => pool[0].Key.Model, IsName: true),
                new("forecasts", pool => Invariant($"{pool.Sum(score => score.Forecasts)}")),
                new("hit rate", pool => Invariant($"{100 * Mean(pool, score => score.HitRate):0.0}%")),
                new("pinball", pool => loss(Mean(pool, score => score.Pinball))),
                Rejections("Kupiec", score => score.Kupiec),
                Rejections("Christoffersen", score => score.Christoffersen),
                Rejections("DQ", score => score.DynamicQuantile),
                new("beats historical", pool => Share(wins[(pool[0].Equation, pool[0].Key.Tau, pool[0].Key.Model)])),
            ],
            pools,
            results.FileName("backtest")
        );
        screen.Print("The hit rate should be near τ. Under each test: the series that it rejects at 5%, out of those tested.");
        screen.Print("'beats historical' counts those with a smaller loss than historical simulation (Diebold-Mariano, 5%).");
        screen.Print("'covar' is the system's quantile at the institution's realised return, since a return never equals its VaR.");
        screen.Print();
    }

    private static double Mean(List<Score> pool, Func<Score, double> value) =>
        pool.Sum(score => score.Forecasts * value(score)) / pool.Sum(score => score.Forecasts);

    private static TextColumn<List<Score>> Rejections(string test, Func<Score, double?> pValue) =>
        new(test, pool => Share(pool.Select(pValue).OfType<double>().Select(p => p < Level)));

    private static string Share(IEnumerable<bool> outcomes) => outcomes.Any() ? $"{outcomes.Count(outcome => outcome)}/{outcomes.Count()}" : "";

    private sealed record Score(
        SeriesKey Key,
        string Equation,
        double Forecasts,
        double HitRate,
        double Pinball,
        double? Kupiec,
        double? Christoffersen,
        double? DynamicQuantile
    );
}
