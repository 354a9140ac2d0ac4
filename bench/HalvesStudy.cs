using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Workflows.Output;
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
    /// <remarks><paramref name="release"/> is the covar.dll of the first release, whose widths are then measured on the first split.</remarks>
    public static int Run(MarketData data, bool tuning, string? release = null)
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
        var pooledFits = Fit(settings with { Pool = Pooling.Levels });
        var pooled = Row("Pooled", pooledFits, plain);
        var targets = new Targets();
        targets.AtMost("pooled error over plain", pooled.Error / unpooled.Error, 0.85);
        targets.AtLeast("pooled rank correlation", pooled.Correlation, 0.5);
        targets.AtLeast("per cent of pooled halves that agree", pooled.Agreeing, 90);
        targets.AtMost("per cent of pooled halves that agree", pooled.Agreeing, 99);
        if (release is not null)
        {
            var released = splits[0].SelectMany(half => WidthsOf(release, half, firms)).Median();
            double Share(List<Estimate[][]> fits) => 2 * fits[0].SelectMany(half => half).Select(Margin).Median() / released;
            Console.WriteLine($"The release's median width is {released:0.00}, and the plain fit's {Share(plain):0.00} of that.");
            targets.AtMost("pooled median width over the release's", Share(pooledFits), 0.5);
        }

        return targets.ExitCode;
    }

    /// <summary>The two halves. Each keeps its weeks' own dates.</summary>
    private static Panel[] Halves(Panel panel, int seed)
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

    private static double Margin(Estimate estimate) => estimate.Calibrated!.Value.Upper - estimate.Mean;

    private static List<double> WidthsOf(string tool, Panel half, string[] firms)
    {
        var folder = Directory.CreateTempSubdirectory("covar-bench-");
        try
        {
            string PathOf(string file) => Path.Combine(folder.FullName, file);
            PreparedFiles.WritePanel(folder.FullName, half);
            string[] input = ["--returns", PathOf(PreparedFiles.Returns), "--state", PathOf(PreparedFiles.State), "--system", "SP500"];
            string[] options = ["--institutions", string.Join(',', firms), "--tau", "0.025", "--dates", "last", "--ess", "200", "--no-report"];
            TimedProcess.Run("dotnet", [tool, "fit", .. input, .. options, "--backend", "cpu", "--out", PathOf("out")]);
            var ranking = PathOf("out/ranking.csv");
            var rows = TableReader.Rows(() => File.OpenRead(ranking), TableFormat.Csv, ranking);
            return [.. rows.Select(row => row.Number("delta_covar_adj_upper")!.Value - row.Number("delta_covar_adj_lower")!.Value)];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Figures Row(string name, List<Estimate[][]> fits, List<Estimate[][]> plain)
    {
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
