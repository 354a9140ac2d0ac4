using CoVaR.Gpu.Workflows;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Host.Tests.Preparation;

public sealed class SizeAndGroupTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(null, "X0 X1 NOISE")]
    [InlineData("none", "")]
    [InlineData("CAP", "CAP")]
    public void Sizes_and_liabilities_are_regressors_only_if_use_names_them(string? use, string regressors)
    {
        var run = work.Fit("out", [.. work.Sizes(), .. use is null ? [] : new[] { "--use", use }]).Succeeded();

        Assert.Equal(regressors, string.Join(' ', work.Record("out").Scenarios[0].Regressors));
        Assert.DoesNotContain("is left out of the fits", run.Error);
        Assert.Equal(use is null, run.Error.Contains("The other firm variables are: NOISE.", StringComparison.Ordinal));
        Assert.Equal(SizedMarket.Size(3, 119), work.Table("out/panels/1/sizes.csv")[^1].Number("CAP"));
    }

    [Fact]
    public void A_derived_amount_takes_its_ingredients_out_of_the_regressors_and_a_forecast_sees_no_later_report()
    {
        var firm = work.Write(
            "reports.csv",
            "date,institution,ASSETS,EQUITY\n2010-01-01,F0,100,10\n2010-04-02,F0,200,30\n"
                + "2010-07-02,F0,400,20\n2010-10-01,F0,300,5\n"
        );
        var settings = new InputSettings
        {
            Returns = [work["returns.csv"]],
            Firm = [firm],
            Derive = ["DEBT=ASSETS-EQUITY"],
            Liabilities = "debt",
        };

        var panel = PanelLoader.Load(settings, forecasting: true).Panel;

        Assert.Empty(panel.Firm);
        Assert.Equal([90, 90, 170, 170], new[] { 0, 12, 13, 25 }.Select(row => panel.Liabilities["F0"].Values[row]));
    }

    [Theory]
    [InlineData("others")]
    [InlineData("Portfolio")]
    public void Prepare_correlates_each_firm_with_the_system_that_is_built_for_it(string system)
    {
        Tool.Run(work.Line("prepare", "out", [.. work.Sizes(), "--system", system, "--institutions", "F0,F1,F2"]))
            .Succeeded();

        // Each period's simple returns, weighted by the sizes of the period before.
        int[] members = system == "others" ? [1, 2] : [0, 1, 2];
        double Worth(int row, Func<int, double> growth) =>
            members.Sum(firm => SizedMarket.Size(firm, row - 1) * growth(firm));
        var rows = Enumerable.Range(1, 119).ToList();
        var built = rows.Select(row =>
            Math.Log(Worth(row, firm => Math.Exp(work.Panel.Returns[firm].Values[row] / 100)) / Worth(row, _ => 1))
        );
        var expected = MathNet.Numerics.Statistics.Correlation.Pearson(built, work.Panel.Returns[0].Values.Skip(1));
        Assert.Equal(expected, work.Table("out/summary.csv")[0].Number("corr"), 1e-7);
    }

    [Theory]
    [InlineData("static", false)]
    [InlineData("volatility", true)]
    public void The_days_are_handed_over_and_kept_only_for_a_model_that_looks_back(string model, bool hasDays)
    {
        var days = Enumerable.Range(0, 168).Select(day => new DateOnly(2021, 1, 4).AddDays((day / 5 * 7) + (day % 5)));
        PreparedFiles.WritePanel(work["daily"], new Panel(days, Panels.Simulated(dates: 168).Returns));
        var options = new Dictionary<string, string[]>
        {
            ["returns"] = [work["daily/returns.csv"]],
            ["frequency"] = ["weekly"],
            ["system"] = ["SYS"],
            ["model"] = [model],
            ["ess"] = ["50"],
            ["out"] = [work["out"]],
            ["no-report"] = [],
        };

        Study.FromOptions("fit", options).Run();

        Assert.Equal(hasDays ? 168 : null, PreparedData.Read(options).Panel.Days?.Dates.Count);
        Assert.Equal(hasDays, work.Record("out").Files.Contains("panels/1/days.csv"));
    }

    [Theory]
    [InlineData("institution,group\nF0,Banks\nF1,Funds\n")]
    [InlineData("F0,Banks\nF1,Funds")]
    [InlineData("\uFEFFBranche;Kürzel\r\nBanks;f0\r\nFunds; F1\r\nbanks;F0\r\nShops;F9\r\n")]
    [InlineData("Our firms\n\nTicker\tName\tGICS Sector\nF1\tFirst, Inc.\tFunds\nF0\tZeroth\tBanks\n")]
    public void Groups_are_read_whatever_the_headings_and_the_order(string text)
    {
        var groups = GroupFile.Read(work.Write("groups.csv", text), new ReadingHints(), ["F0", "F1"]);

        Assert.Equal(["F0 Banks", "F1 Funds"], groups.ByInstitution.Select(pair => $"{pair.Key} {pair.Value}"));
        Assert.DoesNotContain(groups.Notices, notice => notice.Kind == NoticeKind.Warning);
    }

    [Theory]
    [InlineData("name,group\nA,Banks\n", "names none of the institutions (F0, F1, F2, F3)")]
    [InlineData("name,group\nF0,Banks\nF0,Funds\n", "row 3: 'F0' is in 'Funds' here, and in 'Banks' above")]
    [InlineData("name,a,b\nF0,Banks,US\n", "Head the right one 'group'")]
    [InlineData("name\nF0\n", "has no groups beside the institutions")]
    public void A_file_that_leaves_the_groups_in_doubt_is_refused(string text, string reason) =>
        work.Fit("out", work.Groups(text)).Refused("groups.csv", reason);

    [Fact]
    public void Groups_are_a_recorded_input_and_a_firm_without_one_is_named()
    {
        var run = work.Fit("out", work.Groups("F0,=Banks\nF1,Funds\nF2,Funds\n")).Succeeded();

        Assert.Contains("gives no group for F3", run.Error);
        Assert.Equal("=Banks", work.Record("out").Groups!["F0"]);
        Assert.Equal("'=Banks", work.Table("out/ranking.csv").Single(row => row["institution"] == "F0")["group"]);
        work.Fit("out", work.Groups()).Refused("groups.csv has changed");
    }
}
