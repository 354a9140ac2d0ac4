using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Tests.Commands;

public sealed class WarningTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [SkippableFact]
    public void AIGs_leverage_beyond_its_fits_is_named_with_its_dates()
    {
        string[] files =
        [
            "--prices",
            Needs.Shared("data/financials/prices_daily.csv"),
            "--firm",
            Needs.Shared("data/financials/fundamentals_quarterly.csv"),
        ];
        const string Options =
            "--derive LEV=total_assets/book_equity --use LEV --frequency weekly --system SP500 --institutions AIG "
            + "--start 2007-01-01 --window 260 --refit 26 --ess 100 --backend cpu";

        var run = Tool.Run(["backtest", .. files, .. Options.Split(' '), "--out", work["out"]]).Succeeded();

        Assert.Matches(@"AIG, static var at τ = 0.05: 'LEV' lies far outside .* from 2008-\S+ to 2010-", run.Error);
        Assert.Matches(@"AIG, static var at τ = 0.05: VaR is a gain.* 2010-", run.Error);
        Assert.Contains("4 backtests: 4 ok (2 with warnings)", run.Output);
    }

    [Fact]
    public void A_forecast_far_outside_the_data_is_told_once_by_code_and_listed_for_each_firm()
    {
        using var wild =
            new Workspace(work.Panel.Changed((name, row, value) => (name, row) is ("X1", 119) ? 500 : value));

        var run = wild.Fit("out", "--lag", "1").Succeeded();

        var results = StudyResults.Open(wild["out"]);
        var warning = Assert.Single(results.Notices, notice => notice.Code == "extrapolation");
        Assert.StartsWith(
            "4 series resting on regressors far outside those fitted (F0, F1, F2, F3; see notices.csv)", warning.Message
        );
        Assert.Contains(warning.Message, run.Error);
        var rows = results.Rows("notices").Where(row => row.Text("code") == "extrapolation").ToList();
        Assert.Equal(["F0", "F1", "F2", "F3"], rows.Select(row => row.Text("institution")));
        Assert.All(rows, row => Assert.Matches($"'X1' .* on {wild.Panel.Dates[^1].AddDays(7):O}", row.Text("message")));
        Assert.Contains("12 ok; 4 series with warnings", run.Output);
    }

    [Fact]
    public void The_reason_for_a_status_is_told_once_and_other_remarks_beside_it()
    {
        var run = work.Fit("out", "--tau", "0.01", "--chains", "2", "--warmup", "2", "--draws", "10", "--lag", "1")
            .Succeeded();

        var codes = work.Record("out").Notices.Select(notice => notice.Code).ToList();
        Assert.Contains("fits-unconverged", codes);
        Assert.DoesNotContain("unconverged", codes);
        Assert.Contains("8 of 12 fits short of observations in the tail", run.Error);
    }

    [Fact]
    public void A_confidence_level_given_as_tau_is_fitted_with_a_note_of_what_to_give()
    {
        var returns = Path.Combine(
            Needs.Checkout, "tests", "Host", "Commands", "Cases", "tau-as-confidence-level", "returns.csv"
        );

        var run = Tool.Run(
            "fit", "--returns", returns, "--system", "INDEX", "--tau", "0.95", "--ess", "100", "--out", work["out"]
        );

        Assert.Matches("note: τ = 0.95 is the upper tail.* 95% confidence, give --tau 0.05", run.Succeeded().Error);
        Assert.Equal("120", work.Table("out/ranking.csv").Single(row => row["institution"] == "ALDER")["dates"]);
    }

    [Theory]
    [InlineData("0", true)]
    [InlineData("1", false)]
    public void Lag_zero_says_what_it_asks(string lag, bool isNoted) =>
        Assert.Equal(
            isNoted, work.Fit("out", "--lag", lag, "--dry-run").Error.Contains("Lag 0 asks", StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("--pool none", true)]
    [InlineData("--pool levels", false)]
    [InlineData("--model volatility", false)]
    public void Pooling_is_suggested_for_an_open_ranking_that_is_not_pooled(string options, bool isSuggested)
    {
        // Only F0 has any bearing on the system.
        using var alike = new Workspace(Panels.Simulated(dates: 120, firms: 8));

        var error = alike.Fit("out", options.Split(' ')).Succeeded().Error;

        Assert.Equal(isSuggested, error.Contains("--pool levels lets", StringComparison.Ordinal));
    }

    [Fact]
    public void Pooling_is_not_suggested_where_the_ranks_are_sure()
    {
        // Firm j's VaR is about −1.6·3^j·(2 + j).
        using var apart = new Workspace(
            Panels.Simulated(dates: 200, firms: 6)
                .Changed((name, _, value) => name[0] == 'F' ? value * Math.Pow(3, name[1] - '0') : value)
        );

        Assert.DoesNotContain("--pool", apart.Fit("out", "--rank-by", "var").Succeeded().Error);
    }
}
