using CoVaR.Gpu.Data;
using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Report;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar report</c>: rebuilds a folder's page from its tables. Nothing is fitted, and the input files are not needed.</summary>
internal static class ReportCommand
{
    private static readonly OptionDefinition Folder = new("result-folder", "DIR", "A finished result folder.");
    private static readonly OptionDefinition Institutions = new(
        "institutions",
        "A,B",
        "Draw only these in full. The rankings still cover all. Default: as many as fit, the highest ranked first.",
        OptionArity.List
    );

    public static CommandDefinition Definition { get; } =
        new("report", "Rebuild report.html from a result folder.", [Institutions], Run) { Argument = Folder };

    private static int Run(OptionValues values, Screen screen)
    {
        var root = values.All(Folder)[0];
        InputException.Unless(root.Length > 0, "Name a result folder, as in 'covar report results'.");
        using var claim = FolderClaim.TakeFinished(root);
        var record = claim.Folder.Record;
        InputException.Unless(
            record.Shard is null,
            $"{root} holds only shard {record.Shard} of a run. 'covar merge' joins the shards and writes the report."
        );
        var chosen = values.List(Institutions) is null
            ? null
            : ModelOptions.Names(values, Institutions, record.Institutions, name => Find(name, record, root));
        try
        {
            using var interruption = new Interruption();
            Tell(ReportPage.Write(claim.Folder, chosen, ReportPage.MostBytes, interruption.Token), chosen, screen);
        }
        catch (OperationCanceledException)
        {
            screen.Fail("Interrupted. The folder is as it was.");
            return ExitCode.Interrupted;
        }

        screen.Print($"Open {claim.Folder.PathOf(ResultFolder.Report)} for the charts.");
        return ExitCode.Success;
    }

    private static string Find(string name, RunRecord record, string root) =>
        record.Institutions.FirstOrDefault(known => Panel.NameComparer.Equals(known, name))
        ?? throw new InputException($"The run in {root} has no institution '{name}'.{Spelling.Hint(name, record.Institutions)}");

    private static void Tell(IReadOnlyList<Omission> omissions, List<string>? chosen, Screen screen)
    {
        foreach (var omission in omissions)
        {
            if (chosen is null || omission.Excerpt.SlicedBy is SlicedBy.Scenario or SlicedBy.System)
            {
                screen.Note($"{omission.Sentence} The page has room for {Words.Size(ReportPage.MostBytes)}.");
            }
            else if (chosen.Where(omission.LeftOut.Contains).ToList() is [_, ..] lacking)
            {
                screen.Warn(
                    $"{omission.Excerpt.Title} do not all fit in {Words.Size(ReportPage.MostBytes)} for {Words.Few(lacking)}. The tables in the folder have them."
                );
            }
        }
    }
}
