using System.Reflection;
using System.Runtime.Loader;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Host.Tests.Commands;

public sealed class FitCommandTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_tables_hold_what_the_library_estimates()
    {
        work.Fit("out", "--tau", "0.1,0.05", "--lag", "1", "--compare-var").Succeeded();
        var result = Estimator.Fit(
            work.Panel,
            new()
            {
                Systems = ["SYS"],
                Taus = [0.05, 0.1],
                Lag = 1,
                CompareVar = true,
                Ess = 100,
            },
            new() { Backend = Backend.Cpu }
        );
        var series = result.Institutions.SelectMany(institution => institution.Series).ToList();
        var fits = result.Institutions.SelectMany(institution => institution.Fits).ToList();

        AssertEstimates(
            series.SelectMany(one => one.Measures).SelectMany(date => new[] { date.Var, date.Covar, date.DeltaCovar }),
            work.Table("out/measures.csv")
        );
        AssertEstimates(
            series.Select(one => one.Forecast!.Value).SelectMany(date => new[] { date.Var, date.Covar, date.DeltaCovar }),
            work.Table("out/next_period.csv")
        );
        AssertEstimates(fits.SelectMany(fit => fit.Parameters).Select(parameter => parameter.Estimate), work.Table("out/parameters.csv"));
        AssertColumn(fits.SelectMany(fit => fit.Parameters).Select(parameter => parameter.EssTail), work.Table("out/parameters.csv"), "ess_tail");
        AssertColumn(fits.Select(fit => fit.HitRate), work.Table("out/fits.csv"), "hit_rate");
        AssertColumn(fits.Select(fit => (double?)fit.Thin), work.Table("out/fits.csv"), "thin");
        AssertColumn(
            series.SelectMany(one => new double?[] { one.CovarOnSystemVar!.Delta1, one.DeltaCovarOnSystemVar!.Delta1 }),
            work.Table("out/var_comparison.csv"),
            "delta1"
        );
        AssertColumn(
            series.Where(one => one.Tau == 0.1).Select(one => (double?)one.CovarCrossings),
            work.Table("out/crossings.csv"),
            "covar_crossings"
        );
        AssertColumn(fits.SelectMany(fit => fit.RankPlot!.Counts).Select(counts => (double?)counts[9]), work.Table("out/rank_plots.csv"), "bin_10");

        var ranking = work.Table("out/ranking.csv");
        var ranked = result.Ranking.Select(entry => series.Single(one => one.Institution == entry.Institution && one.Tau == entry.Tau)).ToList();
        Assert.Equal(result.Ranking.Select(entry => entry.Institution), ranking.Select(row => row["institution"]));
        AssertColumn(result.Ranking.Select(entry => (double?)entry.Average.RankUpper), ranking, "rank_upper");
        AssertColumn(result.Ranking.Select(entry => (double?)entry.Last!.TopProbability), ranking, "last_top_probability");
        AssertColumn(ranked.Select(one => one.AverageDeltaCovar.Calibrated?.Lower), ranking, "delta_covar_adj_lower");
        AssertColumn(ranked.Select(one => (double?)one.Measures[^1].DeltaCovar.Mean), ranking, "last_delta_covar");
        AssertColumn(ranked.Select(one => (double?)one.AverageVar.Mean), ranking, "var");
        AssertColumn(ranked.Select(one => (double?)one.AverageBeta.Map), ranking, "beta_map");
    }

    [Fact]
    public void A_fit_that_serves_several_series_is_listed_once()
    {
        work.Fit("out", "--tau", "0.05,0.1", "--institutions", "f0", "--compare-var").Succeeded();

        Assert.Equal(
            ["|F0|0.05|var", "|F0|0.1|var", "|F0|0.5|median", "SYS|F0|0.05|covar", "SYS|F0|0.1|covar", "SYS||0.05|system", "SYS||0.1|system"],
            work.Table("out/fits.csv").Select(row => $"{row["system"]}|{row["institution"]}|{row["tau"]}|{row["equation"]}")
        );
    }

    [Fact]
    public void Only_the_tables_that_a_run_has_are_written()
    {
        work.Fit("out").Succeeded();

        Assert.Equal(
            [
                ".lock",
                "fits.csv",
                "measures.csv",
                "panels/1/returns.csv",
                "panels/1/state.csv",
                "parameters.csv",
                "rank_plots.csv",
                "ranking.csv",
                "run.json",
            ],
            work.Files("out")
        );
        Assert.Equal(work.Files("out").Except([".lock", "run.json"]), work.Record("out").Files.Order(StringComparer.Ordinal));
        Assert.Equal(File.ReadAllText(work["returns.csv"]), File.ReadAllText(work["out/panels/1/returns.csv"]));
    }

    [Theory]
    [InlineData("csv", "csv")]
    [InlineData("parquet", "netcdf")]
    public void Threads_change_no_byte(string format, string draws)
    {
        foreach (var threads in new[] { "1", "5" })
        {
            work.Fit(threads, "--threads", threads, "--tau", "0.05,0.1", "--lag", "1", "--format", format, "--save-draws", draws).Succeeded();
        }

        work.AssertSameResults("1", "5");
    }

    [Fact]
    public void An_institution_has_the_same_rows_whoever_else_is_in_the_run()
    {
        work.Fit("all").Succeeded();
        work.Fit("one", "--institutions", "F2").Succeeded();

        Assert.Equal(
            File.ReadLines(work["all/measures.csv"]).Where(line => line.Contains(",F2,", StringComparison.Ordinal)),
            File.ReadLines(work["one/measures.csv"]).Skip(1)
        );
    }

    [Fact]
    public void Dates_last_keeps_the_last_date_and_the_whole_ranking()
    {
        work.Fit("all").Succeeded();
        work.Fit("last", "--dates", "last").Succeeded();

        AssertColumn(
            work.Table("all/measures.csv").Where(row => row.Date == work.Panel.Dates[^1]).Select(row => (double?)row.Number("mean")),
            work.Table("last/measures.csv"),
            "mean"
        );
        AssertColumn(work.Table("all/ranking.csv").Select(row => (double?)row.Number("delta_covar")), work.Table("last/ranking.csv"), "delta_covar");
    }

    [Fact]
    public void A_constant_firm_is_skipped_by_name_and_the_rest_are_written()
    {
        using var flat = new Workspace(work.Panel.Changed((name, _, value) => name == "F1" ? 0 : value));

        var run = flat.Fit("out", "--save-draws", "csv");

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("3 of 12 fits skipped (F1; see fits.csv)", run.Error);
        Assert.Contains(flat.Record("out").Warnings, warning => warning.Contains("'F1' is constant", StringComparison.Ordinal));
        Assert.Equal(["F0", "F2", "F3"], flat.Table("out/ranking.csv").Select(row => row["institution"]).Order());
        Assert.Equal(9, flat.Files("out/draws").Length);
        Assert.Equal(3, flat.Fit("out", "--save-draws", "csv").ExitCode);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void With_every_fit_skipped_the_main_tables_are_there_and_empty(string format)
    {
        Assert.Equal(3, work.Fit("out", "--to", "2010-02-01", "--format", format).ExitCode);

        var folder = ResultFolder.Open(work["out"]);
        Assert.All([Tables.Parameters, Tables.Measures, Tables.Ranking], table => Assert.True(folder.Has(table) && !folder.Rows(table).Any()));
        Assert.Equal(12, folder.Record.Statuses["skipped"]);
    }

    [Theory]
    [InlineData("--system SYSS", "Did you mean 'SYS'?")]
    [InlineData("--institutions F0,G1", "'G1'")]
    [InlineData("--tau 5", "5% is 0.05")]
    [InlineData("--tau 0,05", "with a decimal point")]
    [InlineData("--tau 0.1:0.05:0.01", "a rising range")]
    [InlineData("--tau 0.1:0.9:1e-20", "at most 1000 levels")]
    [InlineData("--model dinamic", "Did you mean 'dynamic'?")]
    [InlineData("--horizon 0", "--horizon takes")]
    [InlineData("--prior-variance 0", "--prior-variance cannot be '0'")]
    [InlineData("--prior-mean NaN", "--prior-mean takes a number")]
    [InlineData("--prior-sigma-scale 1,5", "--prior-sigma-scale takes a number")]
    [InlineData("--seed -1", "--seed takes")]
    [InlineData("--chains 6 --superchains 4", "superchains needs")]
    [InlineData("--lag 500", "A lag of 500")]
    [InlineData("--shard 0/2", "--shard takes")]
    [InlineData("--device-memory lots", "--device-memory takes")]
    [InlineData("--save-draw csv", "Did you mean '--save-draws'?")]
    public void A_mistake_is_named_and_nothing_is_written(string options, string expected)
    {
        work.Fit("out", options.Split(' ')).Refused(expected);

        Assert.False(Path.Exists(work["out"]));
    }

    [Fact]
    public void Without_a_system_the_series_are_listed() =>
        Tool.Run("fit", "--returns", work["returns.csv"], "--out", work["out"]).Refused("--system", "F0, F1, F2, F3, SYS");

    [Fact]
    public void Each_option_sets_its_own_setting()
    {
        var given = new Dictionary<string, string>
        {
            ["tau"] = "0.01:0.03:0.01,0.5",
            ["model"] = "dynamic,static",
            ["horizon"] = "52",
            ["lag"] = "2",
            ["compare-var"] = "true",
            ["rearrange"] = "true",
            ["prior"] = "paper",
            ["prior-mean"] = "-1",
            ["prior-variance"] = "inf",
            ["prior-beta-mean"] = "3",
            ["prior-beta-variance"] = "4",
            ["prior-sigma-shape"] = "5",
            ["prior-sigma-scale"] = "6",
            ["prior-state-shape"] = "7",
            ["prior-state-scale"] = "8",
            ["prior-initial-variance"] = "9",
            ["sampler"] = "gibbs",
            ["ess"] = "11",
            ["max-sweeps"] = "5000000000",
            ["chains"] = "12",
            ["superchains"] = "3",
            ["warmup"] = "13",
            ["draws"] = "14",
            ["thin"] = "15",
            ["seed"] = "18446744073709551615",
            ["backend"] = "opencl",
            ["threads"] = "16",
            ["smoother"] = "device",
            ["device-memory"] = "1.5GiB",
            ["dates"] = "last",
            ["save-draws"] = "netcdf",
        };
        var values = given.Aggregate(OptionValues.Empty, (sofar, pair) =>
            sofar.With(FitOptions.All.Single(option => option.Name == pair.Key), pair.Value)
        );

        var run = RunOptions.Read(values);
        var settings = FitOptions.Read(values, run);

        Assert.Equal(
            new ComputeOptions
            {
                Backend = Backend.OpenCL,
                Threads = 16,
                SmootherOnDevice = true,
                DeviceMemory = 3L << 29,
            },
            run.Compute
        );
        Assert.Equal([0.01, 0.02, 0.03, 0.5], settings.Taus);
        Assert.Equal([QuantileModel.Static, QuantileModel.Dynamic], settings.Models);
        var prior = Prior.Paper with
        {
            CoefficientMean = -1,
            CoefficientVariance = double.PositiveInfinity,
            BetaMean = 3,
            BetaVariance = 4,
            SigmaShape = 5,
            SigmaScale = 6,
            StateShape = 7,
            StateScale = 8,
            InitialStateVariance = 9,
        };
        var expected = new FitSettings
        {
            Systems = settings.Systems,
            Taus = settings.Taus,
            Models = settings.Models,
            Horizon = Horizon.Of(52),
            Lag = 2,
            CompareVar = true,
            Rearrange = true,
            Prior = prior,
            Sampler = Sampler.Gibbs,
            Ess = 11,
            MaxSweeps = 5_000_000_000,
            Chains = 12,
            Superchains = 3,
            Warmup = 13,
            Draws = 14,
            Thin = 15,
            Seed = ulong.MaxValue,
            LastDateOnly = true,
            KeepDraws = true,
        };
        Assert.Equal(expected, settings);
    }

    [Fact]
    public void The_record_has_every_setting_and_the_hash_of_each_input()
    {
        work.Fit("out", "--backend", "auto", "--prior-variance", "inf").Succeeded();

        var record = work.Record("out");
        Assert.Equal(
            FitOptions.All.Select(option => option.Name).Except(["out", "overwrite", "shard", "dry-run"]).Order(),
            record.Settings.Concat(record.Scenarios[0].Settings).Select(setting => setting.Key).Order()
        );
        Assert.Equal((1, "cpu", "inf"), (record.Format, record.Backend, (string)record.Scenarios[0].Settings["prior-variance"]!));
        Assert.Equal(
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(work["state.csv"]))),
            record.Inputs.Single(input => input.Role == "state").Sha256
        );
    }

    [Fact]
    public void A_plain_fit_loads_no_library_that_it_does_not_need()
    {
        var context = new RecordingContext();
        var tool = context.LoadFromAssemblyPath(ToolProcess.Assembly);
        var screen = Activator.CreateInstance(tool.GetType("CoVaR.Gpu.Host.Terminal.Screen")!, TextWriter.Null, TextWriter.Null);

        var exitCode = tool.GetType("CoVaR.Gpu.Host.Commands.Application")!.GetMethod("Run")!.Invoke(null, [work.Line("fit", "out"), screen]);

        Assert.Equal(0, exitCode);
        Assert.Contains(context.Assemblies, assembly => assembly.GetName().Name == "System.CommandLine");
        Assert.Empty(
            context
                .Assemblies.Select(assembly => assembly.GetName().Name)
                .Intersect(["Parquet", "PureHDF", "Tomlyn", "ExcelDataReader", "ILGPU", "System.IO.Hashing"])
        );
    }

    private static void AssertEstimates(IEnumerable<Estimate> expected, PlainCsv[] rows)
    {
        AssertColumn(expected.Select(estimate => (double?)estimate.Map), rows, "map");
        AssertColumn(expected.Select(estimate => (double?)estimate.Mean), rows, "mean");
        AssertColumn(expected.Select(estimate => (double?)estimate.Sd), rows, "sd");
        AssertColumn(expected.Select(estimate => (double?)estimate.Hpd.Lower), rows, "hpd_lower");
        AssertColumn(expected.Select(estimate => (double?)estimate.Hpd.Upper), rows, "hpd_upper");
        AssertColumn(expected.Select(estimate => estimate.Calibrated?.Lower), rows, "adj_lower");
        AssertColumn(expected.Select(estimate => estimate.Calibrated?.Upper), rows, "adj_upper");
    }

    private static void AssertColumn(IEnumerable<double?> expected, PlainCsv[] rows, string column)
    {
        Assert.NotEmpty(rows);
        Assert.Equal(expected.Select(value => value ?? double.NaN), rows.Select(row => row.Number(column)), (wanted, found) =>
            wanted.Equals(found) || Math.Abs(wanted - found) <= 1e-7 * Math.Abs(wanted)
        );
    }

    private sealed class RecordingContext : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name) =>
            Path.Combine(AppContext.BaseDirectory, name.Name + ".dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }
}
