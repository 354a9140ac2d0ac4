using System.Globalization;
using CoVaR.Gpu.Workflows;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace CoVaR.Gpu.Bench;

/// <summary>
/// What the monitor said on the last Friday before each of three crises, and how its figures compare with published
/// ones. Each episode is monitored weekly for three years, on data that end on that Friday.
/// </summary>
internal sealed class CrisisStudy(MarketData data, string[] ess, string scratch)
{
    private const int YearsMonitored = 3;
    private const int WeeksAfter = 8;

    private static readonly DateOnly Lehman = new(2008, 9, 12);
    private static readonly DateOnly Pandemic = new(2020, 2, 21);
    private static readonly DateOnly BankRuns = new(2023, 3, 3);

    /// <param name="data">The data.</param>
    /// <param name="ess">A smaller effective sample size for a trial; none for the default.</param>
    public static int Run(MarketData data, string[] ess)
    {
        var scratch = Directory.CreateTempSubdirectory("covar-bench-");
        try
        {
            var study = new CrisisStudy(data, ess, scratch.FullName);
            study.PrintEpisodes();
            study.PrintPublished();
            return 0;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static string Number(double value, string measure) =>
        measure == "srisk" ? Invariant($"{value / 1000:0.0} bn") : Invariant($"{value:0.00}");

    /// <summary>
    /// The system's total at the last date and before, and how its risk compares with earlier weeks'.
    /// </summary>
    private static string Trend(Episode episode, StudyResults results, MeasureInfo measure)
    {
        var path = results.Rows("totals").Where(row => row.Text("group") == "" && row.Text("measure") == measure.Name);
        double[] values = [.. path.Select(row => row.Number("value")!.Value)];
        var sign = measure.LargestIsWorst(0.05) ? 1 : -1;
        var milder = 100.0 * values.Count(value => sign * value < sign * values[^1]) / (values.Length - 1);
        string Before(int weeks) => Number(values[^(1 + weeks)], measure.Name);
        return $"| {episode.Label} | {measure.Label} | {Before(52)} | {Before(13)} "
            + $"| {Before(4)} | {Before(0)} | {milder:0}% |";
    }

    /// <summary>The forecasts for the week in which the crisis broke, beside the losses that followed.</summary>
    private static string Ranks(Episode episode, StudyResults results, MeasureInfo measure)
    {
        var sign = measure.LargestIsWorst(0.05) ? 1 : -1;
        var worstFirst = results
            .Rows("next_period")
            .Where(row => row.Text("measure") == measure.Name)
            .OrderByDescending(row => sign * row.Number("mean"))
            .Select(row => row.Text("institution"))
            .ToList();
        double Kept(string name) =>
            episode.Prices.At(name, episode.Eve.AddDays(7 * WeeksAfter)) / episode.Prices.At(name, episode.Eve);

        var agreement = Correlation.Spearman(worstFirst.Select((_, place) => (double)place), worstFirst.Select(Kept));
        var casualties = episode.Casualties.Select(name => $"{name} {worstFirst.IndexOf(name) + 1}");
        return $"| {episode.Label} | {measure.Label} | {string.Join(", ", worstFirst.Take(3))} "
            + $"| {string.Join(", ", casualties)} | {worstFirst.Count} | {agreement:0.00} |";
    }

    private static string Groups(Episode episode, StudyResults results)
    {
        var groups = results
            .Rows("totals")
            .Where(row => row.Date("date") == episode.Eve && row.Text("measure") == "srisk" && row.Text("group") != "")
            .OrderByDescending(row => row.Number("value"))
            .Select(row => $"{row.Text("group")} {Number(row.Number("value")!.Value, "srisk")}");
        return groups.Any() ? $"\nSRISK by group, {episode.Label}: {string.Join("; ", groups)}.\n" : "";
    }

    private void PrintEpisodes()
    {
        var financials = new PriceTable(data["financials/prices_daily.csv"]);
        var europe = new PriceTable(data["banks/europe.csv"]);
        var american = new PriceTable(data["banks/us_2023.csv"]);
        var global = new PriceTable(data["banks/global.csv"]);
        Episode[] episodes =
        [
            new("US financials", financials, "SP500", Lehman, ["LEH", "AIG", "FNMA", "FMCC", "C"])
            {
                Options = Books(financials),
            },
            new("European banks", europe, "SX7E", Lehman, ["KBC", "ING", "CBK"]),
            new("US banks", american, "SPY", Pandemic, []),
            new("European banks", europe, "SX7E", Pandemic, []),
            new("US banks", american, "SPY", BankRuns, ["SIVB", "SBNY", "FRC"]),
            new("Global banks", global, "others", BankRuns, ["CSGN"]),
        ];
        var monitored = Array.ConvertAll(episodes, episode => (Episode: episode, Results: Monitor(episode)));
        void Print(string[] measures, Func<Episode, StudyResults, MeasureInfo, string> line)
        {
            foreach (var (episode, results) in monitored)
            {
                foreach (var measure in results.Measures.Where(measure => measures.Contains(measure.Name)))
                {
                    Console.WriteLine(line(episode, results, measure));
                }
            }
        }

        Console.WriteLine("| Data, to | System's | A year before | 13 weeks | 4 weeks | Then | Milder weeks |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        Print(["delta_covar", "srisk"], Trend);
        Console.WriteLine(string.Concat(monitored.Select(pair => Groups(pair.Episode, pair.Results))));
        Console.WriteLine(
            "| Data, to | By | First three | Ranks of those that failed or were rescued | Of "
                + $"| Rank correlation with the loss in {WeeksAfter} weeks |"
        );
        Console.WriteLine("|---|---|---|---|---|---|");
        Print(["delta_covar", "mes", "srisk"], Ranks);
    }

    private void PrintPublished()
    {
        void Print(StudyResults results, string institution, string measure, string label, string published)
        {
            var row = results
                .Rows("next_period")
                .Single(row => row.Text("institution") == institution && row.Text("measure") == measure);
            string Cell(string column) => Number(row.Number(column)!.Value, measure);
            var interval = $"{Cell("adj_lower")} to {Cell("adj_upper")}";
            Console.WriteLine($"| {label} | {published} | {Cell("mean")} | {interval} |");
        }

        var financials = new PriceTable(data["financials/prices_daily.csv"]);
        var wells = Daily(financials, "WFC", new DateOnly(2011, 4, 15), Books(financials));
        var goldman = Daily(new PriceTable(data["banks/us_gsib.csv"]), "GS", new DateOnly(2022, 12, 30), []);
        Console.WriteLine("\n| Daily figure | Published | Ours | 95% |\n|---|---|---|---|");
        Print(wells, "WFC", "mes", "MES of Wells Fargo, April 2011", "-3.0 (V-Lab)");
        Print(wells, "WFC", "srisk", "SRISK of Wells Fargo, April 2011", "18.7 bn (V-Lab)");
        Print(goldman, "GS", "lrmes", "LRMES of Goldman Sachs, end of 2022", "0.38 (frds)");
    }

    private StudyResults Monitor(Episode episode)
    {
        var banks = episode.Prices.Names.Except(["SP500", "SPY", "XLF", "KRE", "SX7E"]);
        var options = new Dictionary<string, string[]>(episode.Options)
        {
            ["system"] = [episode.System],
            ["institutions"] = [.. banks],
            ["frequency"] = ["weekly"],
        };
        return Monitor(episode.Prices, episode.Eve.AddYears(-YearsMonitored), episode.Eve, options);
    }

    private StudyResults Daily(
        PriceTable prices,
        string institution,
        DateOnly date,
        Dictionary<string, string[]> options
    )
    {
        options["system"] = ["SP500"];
        options["institutions"] = [institution];
        return Monitor(prices, date, date, options);
    }

    private StudyResults Monitor(PriceTable prices, DateOnly start, DateOnly last, Dictionary<string, string[]> options)
    {
        options["prices"] = [prices.Path];
        options["start"] = [$"{start:O}"];
        options["to"] = [$"{last:O}"];
        options["measures"] = ["all"];
        options["backend"] = ["cpu"];
        options["drop-holidays"] = [];
        options["no-report"] = [];
        options["out"] = [Path.Combine(scratch, Path.GetRandomFileName())];
        if (ess.Length > 0)
        {
            options["ess"] = ess;
        }

        return Study.FromOptions("monitor", options).Run();
    }

    /// <summary>
    /// The options for sizes, liabilities and groups. Reports are known 45 days after their date. Market value is the
    /// last known report's, moved by the price since then. Insurers' separate accounts are left out of their
    /// liabilities.
    /// </summary>
    private Dictionary<string, string[]> Books(PriceTable prices)
    {
        const int Delay = 45;
        static double Cell(string text) => text.Length == 0 ? 0 : double.Parse(text, CultureInfo.InvariantCulture);

        var lines = new List<string> { "date,ticker,VALUE,DEBT" };
        var reports = File.ReadLines(data["financials/fundamentals_quarterly.csv"])
            .Skip(1)
            .Select(line => line.Split(','));
        foreach (var firm in reports.GroupBy(cells => cells[1]))
        {
            var own = firm.Select(cells => (Date: DateOnly.ParseExact(cells[0], "O"), Cells: cells)).ToList();
            var firstKnown = own[0].Date.AddDays(Delay);
            foreach (var day in prices.Dates.Where(day => day >= firstKnown && prices.At(firm.Key, day) > 0))
            {
                var (date, cells) = own.FindLast(report => report.Date.AddDays(Delay) <= day);
                var value = Cell(cells[5]) * prices.At(firm.Key, day) / prices.At(firm.Key, date);
                lines.Add(Invariant($"{day:O},{firm.Key},{value},{Cell(cells[2]) - Cell(cells[3]) - Cell(cells[4])}"));
            }
        }

        var path = Path.Combine(scratch, "books.csv");
        File.WriteAllLines(path, lines);
        return new()
        {
            ["firm"] = [path],
            ["size"] = ["VALUE"],
            ["liabilities"] = ["DEBT"],
            ["groups"] = [data["financials/groups.csv"]],
        };
    }

    private sealed record Episode(string Name, PriceTable Prices, string System, DateOnly Eve, string[] Casualties)
    {
        public Dictionary<string, string[]> Options { get; init; } = [];

        public string Label => $"{Name}, {Eve:O}";
    }
}
