using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>Rebuilds a folder's page from its tables. Nothing is fitted, and the input files are not needed.</summary>
internal static class ReportRequest
{
    private static readonly OptionDefinition Institutions = new(
        "institutions",
        "A,B",
        "Draw only these in full. The rankings still cover all. Default: as many as fit, the highest ranked first.",
        OptionArity.List
    );

    public static IReadOnlyList<OptionDefinition> Options { get; } = [Institutions, RunOptions.AsOf];

    /// <summary>Writes the page, and returns what there is to say about what it leaves out.</summary>
    public static IReadOnlyList<Notice> Run(string root, OptionValues values, CancellationToken cancellation)
    {
        using var claim = FolderClaim.TakeFinished(root);
        var folder = claim.Folder;
        InputException.Unless(
            folder.Record.Shard is null,
            "folder-holds-shard",
            $"{root} holds only shard {folder.Record.Shard} of a run. 'covar merge' joins the shards and writes the report."
        );
        var chosen = values.Has(Institutions) ? Chosen(new GivenOption(Institutions, values), folder) : null;
        var asOf = values.Date(RunOptions.AsOf);
        if (asOf is not null && folder.Has(Tables.Backtest))
        {
            throw RunOptions.AsOf.BadValue($"{root} holds a backtest, which has no ranking for --as-of to pick.");
        }

        var omissions = ReportPage.Write(folder, new PageFocus(chosen, asOf), ReportPage.MostBytes, cancellation);
        return [.. omissions.Select(omission => NoticeOf(omission, chosen)).OfType<Notice>()];
    }

    private static List<string> Chosen(GivenOption given, ResultFolder folder)
    {
        var known = folder.Record.Institutions;
        string Find(string name) =>
            known.FirstOrDefault(institution => Panel.NameComparer.Equals(institution, name))
            ?? throw Institutions.BadValue(
                $"The run in {folder.Root} has no institution '{name}'.{Spelling.Hint(name, known)}"
            );

        return [.. given.Names(known).Select(Find).Distinct()];
    }

    /// <summary>Null where the page lacks only institutions that were not chosen.</summary>
    private static Notice? NoticeOf(Omission omission, List<string>? chosen)
    {
        var room = Words.Size(ReportPage.MostBytes);
        if (chosen is null
            || omission.Excerpt.SlicedBy is SlicedBy.Scenario or SlicedBy.System or SlicedBy.SystemAndYear)
        {
            return new Notice(NoticeKind.Note, "report-abridged", $"{omission.Sentence} The page has room for {room}.");
        }

        var lacking = chosen.FindAll(omission.LeftOut.Contains);
        if (lacking.Count == 0)
        {
            return null;
        }

        var message =
            $"{omission.Excerpt.Title} do not all fit in {room} for {Words.Few(lacking)}. The tables in the folder have them.";
        return new Notice(NoticeKind.Warning, "report-lacks-chosen", message);
    }
}
