using System.Globalization;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Preparation;
using static CoVaR.Gpu.Host.Tests.Preparation.SampleFiles;

namespace CoVaR.Gpu.Host.Tests.Preparation;

public class RealDataTests
{
    [SkippableFact]
    public void One_command_turns_the_daily_files_into_the_weekly_ones_and_the_papers_summary()
    {
        using var scratch = new ScratchFolder();

        Tool.Run(
                "prepare",
                "--prices",
                Data("us19/prices_daily.csv"),
                "--state",
                Data("us19/macro_daily.csv"),
                "--frequency",
                "weekly",
                "--from",
                "2004-01-01",
                "--to",
                "2012-12-31",
                "--derive",
                "LIQSPR=100*LIQSPR",
                "--derive",
                "3MTB=100*diff(DTB3)",
                "--derive",
                "TERMSPR=100*diff(DGS10-DTB3)",
                "--derive",
                "CREDSPR=100*diff(DBAA-DGS10)",
                "--derive",
                "DJUSRE=100*diff(log(IYR_CLOSE))",
                "--use",
                "VIX,LIQSPR,3MTB,TERMSPR,CREDSPR,DJUSRE",
                "--system",
                "SP500",
                "--out",
                scratch.Root
            )
            .Succeeded();

        AssertSame(
            PanelLoader.Load(new() { Returns = [Data("us19/returns_weekly.csv")], State = [Data("us19/state_weekly.csv")] }).Panel,
            PanelLoader.Load(new() { Returns = [scratch["returns.csv"]], State = [scratch["state.csv"]] }).Panel,
            tolerance: 1e-6
        );
        var (ours, papers) = (Rows(scratch["summary.csv"]).ToDictionary(row => row[0]), Rows(Needs.Shared("paper/summary_statistics.csv")));
        Assert.Equal(20, papers.Count);
        Assert.All(papers, row => AssertClose(row[1..].Select(Number), ours[row[0]][4..].Select(Number), 0.05));
    }

    [SkippableFact]
    public void The_weekly_firm_file_passes_untouched_and_the_spline_of_the_quarterly_one_stays_close_to_it()
    {
        var settings = new InputSettings { Returns = [Data("us19/returns_weekly.csv")], Firm = [Data("us19/firm_weekly.csv")] };

        var (dense, filled) = (
            PanelLoader.Load(settings),
            PanelLoader.Load(settings with { Firm = [Data("us19/firm_quarterly.csv")], Use = ["SIZE"] })
        );

        Assert.Empty(dense.Imputed);
        var place = dense.Panel.Dates.Index().ToDictionary(date => $"{date.Item:O}", date => date.Index);
        Assert.All(Rows(settings.Firm[0]), row =>
            Assert.Equal(row[2..].Select(Number), dense.Panel.Firm[row[1]].Select(series => series.Values[place[row[0]]]))
        );

        // The weekly file is the straight line between reports.
        Assert.Equal(19, filled.Imputed.Count);
        Assert.All(filled.Panel.Firm, firm =>
            Assert.InRange(MathNet.Numerics.Statistics.Correlation.Pearson(firm.Value[0].Values, dense.Panel.Firm[firm.Key][2].Values), 0.9, 1)
        );
    }

    [SkippableTheory]
    [InlineData("daily", "2008-09-15")]
    [InlineData("weekly", "2008-09-12")]
    public void Lehman_ends_in_September_2008(string frequency, string last)
    {
        var panel = PanelLoader
            .Load(
                new()
                {
                    Prices = [Data("financials/prices_daily.csv")],
                    State = [Data("financials/state_variables_daily.csv")],
                    Firm = [Data("financials/fundamentals_quarterly.csv")],
                    Impute = ImputationMethod.Previous,
                    Frequency = Enum.Parse<Frequency>(frequency, ignoreCase: true),
                }
            )
            .Panel;

        Assert.All(
            SeriesSummary.Of(panel, _ => null),
            series => Assert.Equal(series.Name == "LEH" ? Day(last) : panel.Dates[^1], series.Last)
        );
    }

    [SkippableFact]
    public void The_156_holidays_among_the_financials_are_found() =>
        Assert.Contains("156 dates", Assert.Single(PanelLoader.Load(new() { Prices = [Data("financials/prices_daily.csv")] }).Warnings));

    [SkippableFact]
    public void All_505_firms_load_and_the_complete_ones_match_their_returns()
    {
        var all = PanelLoader
            .Load(
                new()
                {
                    Prices = [Data("sp500/prices_weekly.csv")],
                    Frequency = Frequency.Weekly,
                    From = Day("2004-01-01"),
                    To = Day("2012-12-31"),
                }
            )
            .Panel;
        var complete = PanelLoader.Load(new() { Returns = [Data("sp500/returns_weekly_2004_2012.csv")] }).Panel;

        Assert.Equal(505 + 1, all.Returns.Count);
        AssertSame(
            complete,
            new Panel(all.Dates, complete.Returns.Select(series => all.Returns.Single(other => other.Name == series.Name))),
            tolerance: 1e-4
        );
    }

    /// <summary>The expected values come from splitting the same file with its layout spelled out.</summary>
    [SkippableTheory]
    [InlineData("ariva_semicolon_SAP.csv", 1, ";", "yyyy-MM-dd", 4, 1)]
    [InlineData("cboe_VIX_History.csv", 1, ",", "MM/dd/yyyy", 4, 1)]
    [InlineData("fed_h15.csv", 6, ",", "yyyy-MM-dd", 1, 11)]
    [InlineData("fred_DTB3.csv", 1, ",", "yyyy-MM-dd", 1, 1)]
    [InlineData("investing_SP500.csv", 1, "\",\"", "MM/dd/yyyy", 1, 1)]
    [InlineData("stooq_tsm_us_d.csv", 1, ",", "yyyy-MM-dd", 4, 1)]
    [InlineData("yahoo_null_GDAXI.csv", 1, ",", "yyyy-MM-dd", 5, 1)]
    [InlineData("yfinance_3row_GDAXI.csv", 3, ",", "yyyy-MM-dd", 1, 1)]
    public void Every_providers_file_reads_with_no_options(
        string name,
        int headingRows,
        string separator,
        string dateFormat,
        int firstColumn,
        int columns
    )
    {
        var path = Data($"providers/{name}");
        var rows = File.ReadLines(path)
            .Skip(headingRows)
            .Select(line => line.Trim('"').Split(separator))
            .Select(cells => (Date: DateOnly.ParseExact(cells[0], dateFormat, CultureInfo.InvariantCulture), Cells: cells))
            .OrderBy(row => row.Date)
            .ToList();

        foreach (var file in new[] { InputRole.Prices, InputRole.State }.Select(role => DataFile.Read(path, role, new())))
        {
            Assert.Empty(file.Remarks.Warnings);
            Assert.Equal(columns, file.Series.Count);
            Assert.All(file.Series, (series, i) =>
            {
                Assert.Equal(rows.Select(row => row.Date), series.Dates);
                Assert.Equal(
                    rows.Select(row => row.Cells[firstColumn + i])
                        .Select(cell => cell is "." or "ND" or "null" ? double.NaN : Number(separator == ";" ? cell.Replace(',', '.') : cell)),
                    series.Values
                );
            });
        }
    }

    private static string Data(string name) => Needs.Shared($"data/{name}");

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static List<string[]> Rows(string path) => [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
}
