using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Demo;

/// <summary>The demo: writes simulated input files, and plans their fit as <c>covar fit</c> would.</summary>
internal static class DemoJob
{
    /// <summary>It takes only the options that leave its truth as it is.</summary>
    public static JobKind Kind { get; } =
        JobKind.Fit with
        {
            Command = "demo",
            Options =
            [
                ModelOptions.Tau,
                ModelOptions.Model,
                ModelOptions.Pool,
                ModelOptions.Horizon,
                ModelOptions.CompareVar,
                ModelOptions.Rearrange,
                .. SamplingOptions.All,
                .. RunOptions.All.Except([RunOptions.Shard, RunOptions.DryRun, RunOptions.Groups, RunOptions.AsOf]),
            ],
            Defaults = OptionValues
                .Empty.With(RunOptions.Out, "covar-demo")
                .With(ModelOptions.Systems, SimulatedMarket.SystemName)
                .With(ModelOptions.Model, "static,volatility")
                .With(ModelOptions.Lag, "1"),
        };

    public static Job Load(OptionValues given)
    {
        var values = Kind.Defaults.With(given);
        var run = RunOptions.Read(values);
        var taus = FitOptions.Read(values, run).Taus;
        var market = new SimulatedMarket();
        SimulatedFile[] files =
        [
            Simulate(InputOptions.Returns, run.Folder, market.WriteReturns),
            Simulate(InputOptions.State, run.Folder, market.WriteState),
            Simulate(InputOptions.Firm, run.Folder, market.WriteFirm),
        ];
        CheckFolder(run, files);
        foreach (var file in files)
        {
            WholeFile.Write(file.Path, stream => stream.Write(file.Bytes));
            values = values.With(file.Option, file.Path);
        }

        var truth = new Attachment(
            [Tables.Truth.FileName(run.Format)],
            root => TableWriter.WriteFile(root, Tables.Truth, run.Format, table => market.WriteTruth(table, taus))
        );
        var job = JobLoader.Load(Kind, [new ScenarioRequest(values.With(RunOptions.Overwrite, "true"))]);
        return job with { Simulated = true, Extras = [truth] };
    }

    /// <summary>
    /// An earlier demo is replaced without asking, so that the command works every time. Nothing else is.
    /// </summary>
    private static void CheckFolder(RunSettings run, SimulatedFile[] files)
    {
        var earlier = RunRecordFile.Read(run.Folder);
        if (earlier is { Simulated: true })
        {
            return;
        }

        InputException.Unless(
            earlier is null || run.Overwrite,
            "folder-holds-other-run",
            $"{run.Folder} holds results that are not a demo's. Use another --out, or --overwrite to replace them.",
            RunOptions.Out.Name
        );
        foreach (var file in files)
        {
            InputException.Unless(
                !File.Exists(file.Path) || File.ReadAllBytes(file.Path).SequenceEqual(file.Bytes),
                "file-in-the-way",
                $"{file.Path} is in the way, and no demo wrote it. Move it, or use another --out.",
                RunOptions.Out.Name
            );
        }
    }

    private static SimulatedFile Simulate(OptionDefinition option, string folder, Action<CsvTableWriter> write)
    {
        using var stream = new MemoryStream();
        using (var table = new CsvTableWriter(stream))
        {
            write(table);
        }

        return new SimulatedFile(option, Path.Combine(folder, "input", $"{option.Name}.csv"), stream.ToArray());
    }

    private sealed record SimulatedFile(OptionDefinition Option, string Path, byte[] Bytes);
}
