using System.Globalization;

namespace CoVaR.Gpu.Host.Tests.Results;

/// <summary>
/// Each reader that is built on netCDF-C must find the draws behind the posterior mean in parameters.csv.
/// </summary>
public sealed class NetCdfTests : IDisposable
{
    /// <summary>Longer than the 16 bytes that netCDF-C demands of a dimension's class.</summary>
    private const string LongName = "a state variable whose name is longer than any that a dimension has";

    private readonly Workspace work;

    public NetCdfTests()
    {
        var panel = Panels.Simulated(dates: 120, firms: 1);
        work = new Workspace(
            new Panel(
                panel.Dates,
                panel.Returns,
                [new Series(LongName, panel.State[0].Values), new Series("CLASS", panel.State[1].Values)]
            )
        );
    }

    public void Dispose() => work.Dispose();

    [SkippableFact]
    public void Ncdump_lists_the_dimensions_the_whole_names_and_the_draws()
    {
        var ncdump = Needs.Program("ncdump");

        var printed = ChildProcess.Run(ncdump, ["-v", "beta", Draws()]).Succeeded().Output;

        Assert.All(
            ["chain = 3 ;", "draw = 50 ;", "double beta(chain, draw) ;", LongName],
            text => Assert.Contains(text, printed)
        );
        var draws = printed.Split("beta =")[^1].Split(';')[0].Split(',').Select(Parse).ToList();
        Assert.Equal(150, draws.Count);
        Assert.Equal(MeanOfBeta(), draws.Average(), 1e-8);
    }

    [SkippableFact]
    public void Xarray_opens_the_draws_with_its_default_engine()
    {
        var python = Needs.Python("xarray", "netCDF4");
        const string Script = """
            import sys, xarray
            for engine in [None, "netcdf4"]:
                posterior = xarray.open_dataset(sys.argv[1], group="posterior", engine=engine)
                assert dict(posterior["beta"].sizes) == {"chain": 3, "draw": 50}
                assert sys.argv[2] in [variable.attrs["long_name"] for variable in posterior.data_vars.values()]
            print(float(posterior["beta"].mean()))
            """;

        var printed = ChildProcess.Run(python, ["-c", Script, Draws(), LongName]).Succeeded().Output;

        Assert.Equal(MeanOfBeta(), Parse(printed), 1e-8);
    }

    [SkippableFact]
    public void Ncdf4_opens_the_draws_in_r()
    {
        var rscript = Needs.R("ncdf4");
        const string Script = """
            beta <- ncdf4::ncvar_get(ncdf4::nc_open(commandArgs(TRUE)[1]), "posterior/beta")
            stopifnot(identical(dim(beta), c(50L, 3L)))
            cat(sprintf("%.17g", mean(beta)))
            """;

        var printed = ChildProcess.Run(rscript, [work.Write("open.R", Script), Draws()]).Succeeded().Output;

        Assert.Equal(MeanOfBeta(), Parse(printed), 1e-8);
    }

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private string Draws()
    {
        work.Fit("out", "--chains", "3", "--draws", "50", "--save-draws", "netcdf").Succeeded();
        return Directory.GetFiles(work["out/draws"], "*covar*", SearchOption.AllDirectories).Single();
    }

    private double MeanOfBeta() =>
        work.Table("out/parameters.csv").Single(row => row["parameter"] == "beta").Number("mean");
}
