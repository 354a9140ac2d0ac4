using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Workflows.Demo;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar demo</c>: writes simulated input files, and fits them as <c>covar fit</c> would.</summary>
internal static class DemoCommand
{
    public static CommandDefinition Definition { get; } =
        new(
            "demo",
            "Simulate a market with known truth, fit it, and show the ranking beside the truth.",
            [
                ModelOptions.Tau,
                ModelOptions.Model,
                ModelOptions.Horizon,
                ModelOptions.CompareVar,
                ModelOptions.Rearrange,
                .. SamplingOptions.All,
                .. RunOptions.All.Except([RunOptions.Shard, RunOptions.DryRun]),
            ],
            Run
        );

    private static int Run(OptionValues given, Screen screen)
    {
        var values = OptionValues
            .Empty.With(RunOptions.Out, "covar-demo")
            .With(ModelOptions.Systems, SimulatedMarket.SystemName)
            .With(ModelOptions.Lag, "1")
            .With(given);
        var run = RunOptions.Read(values);
        var taus = FitOptions.Read(values, run).Taus;

        // An earlier demo is replaced without asking, so that the command works every time.
        var earlier = RunRecordFile.Read(run.Folder);
        var isDemo = earlier is { Simulated: true };
        InputException.Unless(
            earlier is null || isDemo || run.Overwrite,
            $"{run.Folder} holds results that are not a demo's. Use another --out, or --overwrite to replace them."
        );

        var market = new SimulatedMarket();
        Input[] inputs =
        [
            new(InputOptions.Returns, run.Folder, market.WriteReturns),
            new(InputOptions.State, run.Folder, market.WriteState),
            new(InputOptions.Firm, run.Folder, market.WriteFirm),
        ];
        var foreign = isDemo
            ? null
            : Array.Find(inputs, input => File.Exists(input.Path) && !File.ReadAllBytes(input.Path).SequenceEqual(input.Bytes));
        InputException.Unless(foreign is null, $"{foreign?.Path} is in the way, and no demo wrote it. Move it, or use another --out.");
        foreach (var input in inputs)
        {
            WholeFile.Write(input.Path, stream => stream.Write(input.Bytes));
            values = values.With(input.Option, input.Path);
        }

        var truth = new Attachment([Tables.Truth.FileName(run.Format)], root =>
            TableWriter.WriteFile(root, Tables.Truth, run.Format, table => market.WriteTruth(table, taus))
        );
        return Execution.Run(Job.Load(Definition.Name, [new(values.With(RunOptions.Overwrite, "true"))]) with { Extras = [truth] }, screen);
    }

    private sealed class Input
    {
        public Input(OptionDefinition option, string folder, Action<CsvTableWriter> write)
        {
            using var stream = new MemoryStream();
            using (var table = new CsvTableWriter(stream))
            {
                write(table);
            }

            (Option, Path, Bytes) = (option, System.IO.Path.Combine(folder, "input", $"{option.Name}.csv"), stream.ToArray());
        }

        public OptionDefinition Option { get; }

        public string Path { get; }

        public byte[] Bytes { get; }
    }
}
