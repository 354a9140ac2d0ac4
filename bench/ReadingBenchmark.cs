using System.Globalization;
using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Bench;

/// <summary>Times loading the largest real file at 1 to 10 times its size, grown by rows or columns, in each layout.</summary>
internal static class ReadingBenchmark
{
    private const int Repeats = 3;
    private const double MostSlowdown = 2;

    private static readonly int[] Factors = [1, 2, 5, 10];

    /// <summary>Prints a table, and returns 1 if the time per megabyte at ten times the size is more than twice that at the original size.</summary>
    public static int Run(string dataFolder)
    {
        var source = Path.Combine(dataFolder, "sp500", "prices_weekly.csv");
        if (!File.Exists(source))
        {
            Console.Error.WriteLine($"There is no file {source}.");
            return 2;
        }

        string[][] rows = [.. File.ReadLines(source).Select(line => line.Split(','))];
        (string Name, Func<int, IEnumerable<string>> Lines)[] forms =
        [
            ("more rows", factor => Taller(rows, factor).Select(cells => string.Join(',', cells))),
            ("more columns", factor => Wider(rows, factor)),
            ("long form", factor => Long(Taller(rows, factor), rows[0])),
            ("dates across", factor => Across([.. Taller(rows, factor)])),
            ("side by side", factor => SideBySide(rows, factor)),
        ];

        var path = Path.GetTempFileName();
        try
        {
            var worst = 0.0;
            Console.WriteLine("| Grown by | Factor | MB | CPU seconds | ms per MB |\n|---|---|---|---|---|");
            foreach (var (name, lines) in forms)
            {
                var perMegabyte = Array.ConvertAll(Factors, factor =>
                {
                    File.WriteAllLines(path, lines(factor));
                    var (megabytes, seconds) = (new FileInfo(path).Length / 1e6, FastestLoad(path));
                    Console.WriteLine($"| {name} | {factor} | {megabytes:F1} | {seconds:F3} | {1000 * seconds / megabytes:F1} |");
                    return seconds / megabytes;
                });
                worst = Math.Max(worst, perMegabyte[^1] / perMegabyte[0]);
            }

            Console.WriteLine($"At {Factors[^1]} times the size, a megabyte takes at most {worst:F2} times as long.");
            return worst <= MostSlowdown ? 0 : 1;
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>
    /// The least processor time of several runs, and of enough to let the compiler settle. Other work on the machine barely moves it.
    /// </summary>
    private static double FastestLoad(string path)
    {
        var (fastest, total) = (double.PositiveInfinity, 0.0);
        for (var run = 0; run < Repeats || total < 2; run++)
        {
            GC.Collect();
            var start = Environment.CpuUsage.TotalTime;
            PanelLoader.Load(new InputSettings { Prices = [path] });
            var seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            (fastest, total) = (Math.Min(fastest, seconds), total + seconds);
        }

        return fastest;
    }

    /// <summary>The rows repeated on consecutive weeks.</summary>
    private static IEnumerable<string[]> Taller(string[][] rows, int factor) =>
        Enumerable
            .Range(0, factor * (rows.Length - 1))
            .Select(week =>
                (string[])
                    [
                        new DateOnly(1900, 1, 5).AddDays(7 * week).ToString("O", CultureInfo.InvariantCulture),
                        .. rows[1 + (week % (rows.Length - 1))][1..],
                    ]
            )
            .Prepend(rows[0]);

    private static IEnumerable<string> Wider(string[][] rows, int factor) =>
        rows.Select(
            (cells, row) =>
                string.Join(
                    ',',
                    Enumerable.Range(0, factor).SelectMany(copy => cells.Skip(1).Select(cell => row == 0 ? $"{cell}_{copy}" : cell)).Prepend(cells[0])
                )
        );

    private static IEnumerable<string> Across(string[][] rows) =>
        Enumerable.Range(0, rows[0].Length).Select(column => string.Join(',', rows.Select(cells => cells[column])));

    /// <summary>The last five years of each series, repeated, each under its name and with its own dates.</summary>
    private static IEnumerable<string> SideBySide(string[][] rows, int factor)
    {
        const int Weeks = 260;
        var series = Enumerable.Range(0, factor * (rows[0].Length - 1)).ToList();
        int Column(int index) => 1 + (index % (rows[0].Length - 1));
        yield return string.Join(',', series.Select(index => $"{rows[0][Column(index)]}_{index},"));
        yield return string.Join(',', series.Select(_ => "Date,PX_LAST"));
        foreach (var cells in rows[^Weeks..])
        {
            yield return string.Join(',', series.Select(index => $"{cells[0]},{cells[Column(index)]}"));
        }
    }

    private static IEnumerable<string> Long(IEnumerable<string[]> rows, string[] names) =>
        rows.Skip(1)
            .SelectMany(cells => Enumerable.Range(1, cells.Length - 1).Select(column => $"{cells[0]},{names[column]},{cells[column]}"))
            .Prepend("date,name,value");
}
