using Sylvan.Data.Csv;

namespace CoVaR.Gpu.Host.Tests.Preparation;

/// <summary>
/// Untidy panels all the way through <c>covar fit</c>. The chains are short: these test which fits run and on what, not their precision.
/// </summary>
public sealed class FromFilesToResultsTests : IDisposable
{
    private readonly SampleFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void Each_fit_uses_the_dates_it_has_and_hopeless_firms_are_skipped_by_name()
    {
        var random = new Random(1);
        double Draw() => random.NextDouble() - 0.5;
        var returns = files.Write("WHOLE,LATE,FLAT,BRIEF,K", "2015-01-02", 7, 200, t =>
            $"{Draw()},{(t < 50 ? null : Draw())},0,{(t < 198 ? null : Draw())},{Draw()}"
        );

        var run = Fit("results", "--returns", returns, "--system", "K", "--tau", "0.01");

        Assert.Equal(3, run.ExitCode);
        var fits = Rows("results/fits.csv").ToLookup(fit => fit["institution"]);
        Assert.Equal(["200"], fits["WHOLE"].Select(fit => fit["observations"]).Distinct());
        Assert.Equal(["150"], fits["LATE"].Select(fit => fit["observations"]).Distinct());
        Assert.All(["FLAT", "BRIEF"], name =>
        {
            Assert.Equal(["skipped"], fits[name].Select(fit => fit["status"]).Distinct());
            Assert.Contains(name, run.Error);
        });
    }

    [Theory]
    [InlineData("TWICE=2*V")]
    [InlineData("TWICE=V-V")]
    public void A_collinear_or_constant_regressor_is_named(string definition) =>
        Assert.Contains(
            "TWICE",
            Fit(
                "results",
                "--returns",
                files.Year().Returns[0],
                "--state",
                files.Write("V", "2021-01-01", 7, 53, t => $"{Math.Sin(t * t)}"),
                "--derive",
                definition,
                "--system",
                "SYSTEM"
            ).Error
        );

    [Fact]
    public void Fitting_the_prepared_files_gives_the_results_of_the_originals()
    {
        string[] input =
        [
            "--prices",
            files.Write("X,K", "2019-01-01", 1, 700, t =>
                $"{50 + (9 * Math.Sin(t / 30.0)) + Math.Sin(t * t)},{90 + (9 * Math.Cos(t / 20.0)) + Math.Cos(t * t)}"
            ),
            "--state",
            files.Write("V", "2018-12-01", 1, 800, t => $"{Math.Sin(t * t)}"),
            "--derive",
            "V=diff(V)",
            "--firm",
            files.Write("institution,LEV", "2018-12-31", 91, 9, t => $"X,{10 + Math.Sin(t)}"),
            "--frequency",
            "weekly",
        ];
        Tool.Run(["prepare", .. input, "--out", files.Folder["p"]]).Succeeded();

        Fit("direct", [.. input, "--system", "K"]).Succeeded();
        Fit(
                "prepared",
                "--returns",
                files.Folder["p/returns.csv"],
                "--state",
                files.Folder["p/state.csv"],
                "--firm",
                files.Folder["p/firm.csv"],
                "--system",
                "K"
            )
            .Succeeded();

        Assert.Equal(File.ReadAllText(files.Folder["direct/measures.csv"]), File.ReadAllText(files.Folder["prepared/measures.csv"]));
    }

    [SkippableFact]
    public void One_command_goes_from_daily_and_quarterly_files_to_results()
    {
        Fit(
                "results",
                "--prices",
                Needs.Shared("data/us19/prices_daily.csv"),
                "--state",
                Needs.Shared("data/us19/macro_daily.csv"),
                "--firm",
                Needs.Shared("data/us19/firm_quarterly.csv"),
                "--frequency",
                "weekly",
                "--from",
                "2004-01-01",
                "--to",
                "2012-12-31",
                "--derive",
                "3MTB=100*diff(DTB3)",
                "--use",
                "VIX,3MTB,LEV",
                "--system",
                "SP500"
            )
            .Succeeded();

        Assert.Equal(Enumerable.Repeat("470", 3 * 19), Rows("results/fits.csv").Select(fit => fit["observations"]));
        Assert.Equal(
            ["intercept", "VIX", "3MTB", "LEV", "sigma", "beta"],
            Rows("results/parameters.csv").Select(row => row["parameter"]).ToHashSet()
        );
    }

    [SkippableTheory]
    [InlineData("daily")]
    [InlineData("weekly")]
    public void The_financials_run_with_Lehman_ending_in_September_2008(string frequency)
    {
        Fit(
                "results",
                "--prices",
                Needs.Shared("data/financials/prices_daily.csv"),
                "--state",
                Needs.Shared("data/financials/state_variables_daily.csv"),
                "--use",
                "VIX",
                "--frequency",
                frequency,
                "--system",
                "SP500",
                "--institutions",
                "LEH,JPM"
            )
            .Succeeded();

        Assert.StartsWith(
            "2008-09",
            Rows("results/measures.csv").Where(row => row["institution"] == "LEH" && row["mean"] != "").Max(row => row["date"])
        );
    }

    [SkippableFact]
    public void All_505_firms_run_or_are_too_short()
    {
        var run = Fit("results", "--prices", Needs.Shared("data/sp500/prices_weekly.csv"), "--system", "SP500", "--dates", "last");

        var fits = Rows("results/fits.csv");
        Assert.Equal(3, run.ExitCode);
        Assert.Equal(505, fits.Select(fit => fit["institution"]).Distinct().Count());

        // These two were listed ten weeks or fewer before the data ends.
        Assert.Equal(["CSRA", "HPE"], fits.Where(fit => fit["status"] is "skipped" or "failed").Select(fit => fit["institution"]).ToHashSet());
    }

    private ChildProcess Fit(string folder, params string[] options) =>
        Tool.Run([
            "fit",
            .. options,
            "--backend",
            "cpu",
            "--chains",
            "2",
            "--warmup",
            "20",
            "--draws",
            "20",
            "--no-report",
            "--out",
            files.Folder[folder],
        ]);

    private List<Dictionary<string, string>> Rows(string name)
    {
        using var table = CsvDataReader.Create(files.Folder[name]);
        var rows = new List<Dictionary<string, string>>();
        while (table.Read())
        {
            rows.Add(Enumerable.Range(0, table.FieldCount).ToDictionary(table.GetName, table.GetString));
        }

        return rows;
    }
}
