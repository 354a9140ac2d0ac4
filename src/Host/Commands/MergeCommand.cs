using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar merge</c>: joins a run's shards into the folder that the plain run would have written. The shards are only read.</summary>
internal static class MergeCommand
{
    private static readonly OptionDefinition Folders = new(
        "shard-folders",
        "DIR",
        "The result folders of all the shards, in any order.",
        OptionArity.Many
    );

    public static CommandDefinition Definition { get; } =
        new(
            "merge",
            "Join the shards of a run into one result folder.",
            [RunOptions.Out, RunOptions.Overwrite, RunOptions.NoReport, RunOptions.Threads],
            Run
        )
        {
            Argument = Folders,
        };

    private static int Run(OptionValues values, Screen screen)
    {
        var (settings, set) = (RunOptions.Read(values), ShardSet.Open(values.All(Folders)));
        InputException.Unless(
            RunRecordFile.Read(settings.Folder)?.Shard is null,
            $"{settings.Folder} holds a shard, which a merge never replaces. Use another --out."
        );
        var record = set.Record(settings.Report);
        using var claim = FolderClaim.Take(settings.Folder, record, settings.Overwrite);
        foreach (var warning in record.InputWarnings)
        {
            screen.Warn(warning);
        }

        return Execution.Conclude(claim, screen, cancellation =>
        {
            foreach (var (file, source) in claim.Folder.Record.Finished ? [] : set.Copies)
            {
                cancellation.ThrowIfCancellationRequested();
                using var bytes = File.OpenRead(source);
                WholeFile.Write(claim.Folder.PathOf(file), bytes.CopyTo);
            }

            Finishing.Finish(claim, set.Parts, set.Shards.Sum(shard => shard.Record.Timings.SamplingSeconds), settings, cancellation);
        });
    }
}
