using System.Globalization;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Tests.Monitoring;

/// <summary>
/// A simulated market, downloaded as one file of daily prices a firm. Day 0 is a Monday and there are no holidays. LATE
/// lists on day 83, and NEW on day 212. FAIL's last trade is on day 206, a Tuesday, after which its price repeats.
/// </summary>
internal sealed class Downloads : IDisposable
{
    public const int FirstWeekMeasured = 36;

    private const int Days = 300;

    private readonly Dictionary<string, double[]> prices = [];

    public Downloads()
    {
        var random = new Random(7);
        var market = Normal.Samples(random, 0, 0.01).Take(Days).ToArray();
        foreach (var firm in Firms)
        {
            var price = 20.0 + (10 * prices.Count);
            prices[firm] = [.. market.Select(move => price *= Math.Exp(move + Normal.Sample(random, 0, 0.012)))];
        }

        Array.Fill(prices["LATE"], double.NaN, 0, 83);
        Array.Fill(prices["NEW"], double.NaN, 0, 212);
        Array.Fill(prices["FAIL"], prices["FAIL"][206], 207, Days - 207);
        Work.Write("groups.csv", "institution,group\nA,Banks\nB,Banks\nFAIL,Brokers\nLATE,Brokers\nNEW,Banks\n");
    }

    public static string[] Firms { get; } = ["A", "B", "FAIL", "LATE", "NEW"];

    public Workspace Work { get; } = new();

    /// <summary>The options that give sizes, liabilities, groups and every measure.</summary>
    public string[] Everything =>
        [
            .. new[] { "--firm", Work["reports.csv"], "--size", "CAP", "--liabilities", "DEBT" },
            .. new[] { "--groups", Work["groups.csv"], "--measures", "all" },
        ];

    public static DateOnly Day(int day) => new DateOnly(2021, 1, 4).AddDays((7 * (day / 5)) + (day % 5));

    public static DateOnly Week(int week) => Day(Close(week));

    /// <summary>The day that ends a week.</summary>
    public static int Close(int week) => (5 * week) + 4;

    /// <summary>Replaces the files. <paramref name="change"/> takes the firm, the day and the price.</summary>
    public void Download(int lastDay, int firstDay = 0, Func<string, int, double, double>? change = null)
    {
        var folder = Directory.CreateDirectory(Work["downloads"]);
        Array.ForEach(folder.GetFiles(), file => file.Delete());
        foreach (var (firm, own) in prices)
        {
            var rows = Enumerable
                .Range(firstDay, lastDay + 1 - firstDay)
                .Select(day => (Day: day, Price: change?.Invoke(firm, day, own[day]) ?? own[day]))
                .Where(quote => !double.IsNaN(quote.Price))
                .Select(quote => Invariant($"{Day(quote.Day):O},{quote.Price:R}\n"))
                .ToList();
            if (rows.Count > 0)
            {
                Work.Write($"downloads/{firm}.csv", $"date,{firm}\n{string.Concat(rows)}");
            }
        }

        WriteReports(lastDay);
    }

    /// <summary>Writes the quarterly reports that are dated up to this day.</summary>
    public void WriteReports(int lastDay)
    {
        var listed = Directory.GetFiles(Work["downloads"]).Select(Path.GetFileNameWithoutExtension).ToList();
        var rows =
            from firm in Firms.Intersect(listed)
            from day in Enumerable.Range(0, (lastDay / 65) + 1).Select(quarter => 65 * quarter)
            let size = (100.0 * (1 + Array.IndexOf(Firms, firm))) + day
            select Invariant($"{Day(day):O},{firm},{size},{(firm == "A" ? 1 : 15) * size}\n");
        Work.Write("reports.csv", $"date,institution,CAP,DEBT\n{string.Concat(rows)}");
    }

    public string[] Line(string folder, params string[] options) =>
        [
            .. new[] { "monitor", "--frequency", "weekly", "--backend", "cpu", "--out", Work[folder], "--no-report" },
            .. new[] { "--start", Week(FirstWeekMeasured).ToString("O", CultureInfo.InvariantCulture) },
            .. new[] { "--chains", "4", "--warmup", "30", "--draws", "50" },
            .. options,
            "--prices",
            .. Directory.GetFiles(Work["downloads"]).Order(StringComparer.Ordinal),
        ];

    public ChildProcess Monitor(string folder, params string[] options) => Tool.Run(Line(folder, options));

    /// <summary>The lines of the dated tables up to a date.</summary>
    public string[] RowsThrough(string folder, DateOnly last)
    {
        IEnumerable<string> Lines(string table)
        {
            var lines = File.ReadAllLines(Work[$"{folder}/{table}.csv"]);
            var date = Array.IndexOf(lines[0].Split(','), "date");
            return lines.Skip(1).Where(line => DateOnly.Parse(line.Split(',')[date], CultureInfo.InvariantCulture) <= last);
        }

        return [.. Lines("measures"), .. Lines("history"), .. Lines("totals"), .. Lines("windows")];
    }

    public IEnumerable<string> Codes(string folder) => Work.Record(folder).Notices.Select(notice => notice.Code);

    /// <summary>Every file of a folder with its bytes.</summary>
    public string[] Snapshot(string folder) =>
        [.. Work.Files(folder).Select(file => file + Convert.ToHexString(File.ReadAllBytes(Work[$"{folder}/{file}"])))];

    public void Dispose() => Work.Dispose();
}
