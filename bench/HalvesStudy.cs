using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Workflows.Preparation;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Bench;

/// <summary>
/// Splits the weeks of the S&amp;P 500 firms into random halves, and asks how well each half's average ΔCoVaR at τ = 0.025 foretells
/// the other's. It needs no known truth.
/// </summary>
internal static class HalvesStudy
{
    /// <summary>With <paramref name="tuning"/> it takes the firms and splits that set the constants, and otherwise all the others.</summary>
    public static int Run(MarketData data, bool tuning)
    {
        var input = new InputSettings { Returns = [data["sp500/returns_weekly_2004_2012.csv"]], State = data.Us19.State };
        var panel = PanelLoader.Load(input).Panel;
        string[] firms = [.. panel.Returns.Select(series => series.Name).Where(name => name != "SP500").Where((_, index) => index % 4 == 0 == tuning)];
        var settings = new FitSettings { Systems = ["SP500"], Institutions = firms, Taus = [0.025], LastDateOnly = true, Draws = 40, Thin = 2, Warmup = 64 };
        var splits = Enumerable.Range(tuning ? 100 : 0, tuning ? 4 : 8).Select(seed => Halves(panel, seed)).ToList();
        List<Estimate[][]> Fit(FitSettings chosen) =>
            splits.ConvertAll(halves => Array.ConvertAll(halves, half => Estimator.Fit(half, chosen).Institutions.Select(own => own.Series[0].AverageDeltaCovar).ToArray()));
        var plain = Fit(settings);

        Console.WriteLine($"{firms.Length} firms, {splits.Count} splits.\n");
        Console.WriteLine("| Fit | Error in the other half's plain estimate | Rank correlation | Median width | Halves agree | Mean |\n|---|---|---|---|---|---|");
        var unpooled = Row("Plain", plain, plain);
        var pooled = Row("Pooled", Fit(settings with { Pool = Pooling.Levels }), plain);
        var targets = new Targets();
        targets.AtMost("pooled error over plain", pooled.Error / unpooled.Error, 0.85);
        targets.AtLeast("pooled rank correlation", pooled.Correlation, 0.5);
        targets.AtLeast("per cent of pooled halves that agree", pooled.Agreeing, 90);
        targets.AtMost("per cent of pooled halves that agree", pooled.Agreeing, 99);
        return targets.ExitCode;
    }

    /// <summary>The two halves. Each keeps its weeks' own dates.</summary>
    public static Panel[] Halves(Panel panel, int seed)
    {
        int[] rows = [.. Enumerable.Range(0, panel.Dates.Count)];
        new Random(seed).Shuffle(rows);
        Panel Of(int[] kept)
        {
            Array.Sort(kept);
            IEnumerable<Series> Cut(IEnumerable<Series> all) => all.Select(series => new Series(series.Name, Columns.Gather(series.Data, kept)));
            return new Panel(kept.Select(row => panel.Dates[row]), Cut(panel.Returns), Cut(panel.State));
        }

        return [Of(rows[..(rows.Length / 2)]), Of(rows[(rows.Length / 2)..])];
    }

    private static Figures Row(string name, List<Estimate[][]> fits, List<Estimate[][]> plain)
    {
        static double Margin(Estimate estimate) => estimate.Calibrated!.Value.Upper - estimate.Mean;
        static IEnumerable<double> Means(Estimate[] half) => half.Select(estimate => estimate.Mean);
        var misses = fits.Zip(plain).SelectMany(split => Means([.. split.First[0], .. split.First[1]]).Zip(Means([.. split.Second[1], .. split.Second[0]]), (own, other) => own - other));
        var pairs = fits.SelectMany(halves => halves[0].Zip(halves[1])).ToList();
        var figures = new Figures(
            misses.RootMeanSquare(),
            fits.Average(halves => Correlation.Spearman(Means(halves[0]), Means(halves[1]))),
            pairs.Average(pair => Math.Abs(pair.First.Mean - pair.Second.Mean) <= double.Hypot(Margin(pair.First), Margin(pair.Second)) ? 100.0 : 0)
        );
        var all = fits.SelectMany(halves => halves.SelectMany(half => half)).ToArray();
        Console.WriteLine(
            $"| {name} | {figures.Error:0.000} | {figures.Correlation:0.00} | {2 * all.Select(Margin).Median():0.00} | {figures.Agreeing:0.0}% | {Means(all).Average():0.00} |"
        );
        return figures;
    }

    private sealed record Figures(double Error, double Correlation, double Agreeing);
}
