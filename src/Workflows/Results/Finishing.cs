using System.Diagnostics;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Report;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// Turns parts into a finished folder. Every command that writes results ends here, and only the parts decide the tables, so a
/// run that was resumed or merged gives the bytes of a plain one. Each step can be repeated after a kill.
/// </summary>
internal static class Finishing
{
    /// <summary>Finishes the folder, or for one that is finished does what may have been left undone.</summary>
    /// <param name="claim">The folder.</param>
    /// <param name="parts">The paths of its institutions' parts, in order.</param>
    /// <param name="samplingSeconds">The time to record for sampling.</param>
    /// <param name="settings">Its threads, and whether a report is wanted.</param>
    /// <param name="cancellation">Stops the work, leaving the folder resumable.</param>
    public static void Finish(
        FolderClaim claim,
        IReadOnlyList<string> parts,
        double samplingSeconds,
        RunSettings settings,
        CancellationToken cancellation
    )
    {
        if (!claim.Folder.Record.Finished)
        {
            var clock = Stopwatch.StartNew();
            WriteTables(claim.Folder, parts, new Workers(settings.Compute.Threads ?? Environment.ProcessorCount, cancellation));
            claim.Save(Concluded(claim.Folder, samplingSeconds, clock.Elapsed.TotalSeconds));
        }

        // A shard keeps its parts for the merge, and has no ranking to report.
        if (claim.Folder.Record.Shard is null)
        {
            claim.DeleteParts();
            if (settings.Report && !File.Exists(claim.Folder.PathOf(ResultFolder.Report)))
            {
                ReportPage.Write(claim.Folder, chosen: null, ReportPage.MostBytes, cancellation);
            }
        }
    }

    private static void WriteTables(ResultFolder folder, IReadOnlyList<string> parts, Workers workers)
    {
        var joined = Tables.Joined(folder.Record.IsBacktest);
        workers.For(joined.Count + 1, index =>
        {
            if (index > 0)
            {
                JoinedTable.Write(folder, joined[index - 1], parts, workers.Cancellation);
            }
            else if (folder.Record is { IsBacktest: false, Shard: null })
            {
                WriteComparisons(folder, parts, workers);
            }
        });
    }

    private static void WriteComparisons(ResultFolder folder, IReadOnlyList<string> parts, Workers workers)
    {
        var record = folder.Record;
        void Write(TableSchema schema, Action<TableWriter> writeRows) => TableWriter.WriteFile(folder.Root, schema, record.TableFormat, writeRows);

        var ranking = RankingTable.Rank(parts.SelectMany(part => Part.Rows(part, Tables.Contributions, record.TableFormat)), record, workers);
        Write(Tables.Ranking, table => RankingTable.Write(table, ranking));
        if (NetworkTable.Networks(ranking) is { Count: > 0 } networks)
        {
            Write(Tables.Network, table => NetworkTable.Write(table, networks));
        }

        if (record.Axes.Count > 0)
        {
            Write(Tables.Scenarios, table => SensitivityTable.WriteScenarios(table, record));
            Write(Tables.Sensitivity, table => SensitivityTable.Write(table, record, ranking));
        }
    }

    private static RunRecord Concluded(ResultFolder folder, double samplingSeconds, double writingSeconds)
    {
        var (record, verdicts) = (folder.Record, RunWarnings.Verdicts(folder));
        return record with
        {
            Finished = true,
            Statuses = Enum.GetValues<FitStatus>()
                .Select(Words.Of)
                .ToDictionary(status => status, status => verdicts.Count(verdict => verdict.Status == status)),
            Timings = new Timings(record.Timings.Started, DateTimeOffset.UtcNow, Math.Round(samplingSeconds, 3), Math.Round(writingSeconds, 3)),
            Warnings = [.. record.InputWarnings, .. RunWarnings.Of(folder, verdicts)],
            Files = [.. record.Files.Where(file => File.Exists(folder.PathOf(file)))],
        };
    }
}
