using System.Text.RegularExpressions;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests.Results;

public sealed class NamesStayTextTests : IDisposable
{
    private static readonly string[] Firms =
    [
        "=SUM(A1)",
        "../../up",
        "Apple, Inc.",
        "say \"hi\" $(date)",
        "\e[31mred",
        "a/b",
        "a\\b",
        "株式会社",
        "NA",
        new string('x', 300),
    ];

    private readonly Workspace work;

    public NamesStayTextTests()
    {
        var panel = Panels.Simulated(dates: 100, firms: Firms.Length, regressors: 3);
        work = new Workspace(
            new Panel(
                panel.Dates,
                panel.Returns.Zip([.. Firms, "@index"], (series, name) => new Series(name, series.Values)),
                panel.State.Zip(["+book/market", "chain", "Δ yield"], (series, name) => new Series(name, series.Values))
            )
        );
    }

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void Awkward_names_come_back_whole_and_drive_nothing(string format)
    {
        var run = work.Fit("out", "--system", "@index", "--save-draws", "csv", "--format", format, "--tau", "0.02").Succeeded();

        var folder = ResultFolder.Open(work["out"]);
        Assert.Equal(Firms.Order(), folder.Rows(Tables.Ranking).Select(row => row.Text("institution")).Order());
        Assert.Equal(
            work.Files("out/draws").Select(file => "draws/" + file),
            folder.Rows(Tables.Fits).Select(row => row.Text("draws_file")).Order(StringComparer.Ordinal)
        );
        Assert.All(work.Files("out"), file => Assert.Matches(@"^[A-Za-z0-9_./-]{1,110}$", file));
        Assert.All(work.Files(".").Except(["returns.csv", "state.csv"]), file => Assert.StartsWith("out/", file));
        Assert.All(work.Files("out").Where(file => file.EndsWith(".csv", StringComparison.Ordinal)), file =>
            Assert.DoesNotMatch(new Regex("(^|,)\"?[=+@]", RegexOptions.Multiline), File.ReadAllText(work[$"out/{file}"]))
        );
        Assert.Contains("\\u001B[31mred", run.Output);
        Assert.DoesNotContain('\e', run.Output + run.Error);
    }

    [Fact]
    public void A_name_with_a_comma_can_be_chosen()
    {
        work.Fit("out", "--system", "@index", "--institutions", "NA,apple, inc.").Succeeded();

        Assert.Equal(["Apple, Inc.", "NA"], work.Record("out").Institutions);
    }

    [SkippableFact]
    public void Awkward_regressors_make_valid_netcdf_with_the_same_draws_as_csv()
    {
        var python = Needs.Python("xarray", "h5netcdf");
        foreach (var format in new[] { "csv", "netcdf" })
        {
            work.Fit(format, "--system", "@index", "--institutions", "NA", "--chains", "3", "--draws", "50", "--save-draws", format).Succeeded();
        }

        const string Script = """
            import sys, numpy, xarray
            posterior = xarray.open_dataset(sys.argv[1], group="posterior", engine="h5netcdf")
            table = numpy.loadtxt(sys.argv[2], delimiter=",", skiprows=1, encoding="utf-8")
            by_name = {variable.attrs["long_name"]: variable for variable in posterior.data_vars.values()}
            for column, name in enumerate(["intercept", "+book/market", "chain", "\u0394 yield", "beta", "sigma"]):
                assert by_name[name].dims == ("chain", "draw")
                for row in table:
                    assert numpy.isclose(by_name[name].values[int(row[0]) - 1, int(row[1]) - 1], row[2 + column], rtol=1e-7, atol=0)
            print(ascii(sorted(posterior.data_vars)), list(posterior.chain.values.tolist()), posterior.sizes["draw"], len(table))
            """;
        string Covar(string format) =>
            work[$"{format}/draws/{work.Files($"{format}/draws").Single(file => file.Contains("covar", StringComparison.Ordinal))}"];

        var printed = ChildProcess.Run(python, ["-c", Script, Covar("netcdf"), Covar("csv")]).Succeeded().Output;

        Assert.Equal(@"['_book_market', 'beta', 'chain_', 'intercept', 'sigma', '\u0394_yield'] [0, 1, 2] 50 150", printed.Trim());
    }
}
