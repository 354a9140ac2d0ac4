using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>A panel that one or more scenarios fit, and the folder within the results that keeps a copy of it.</summary>
internal sealed record LoadedPanel(PreparedPanel Prepared, string Folder)
{
    /// <summary>The names of the state variables, then those of the firm variables.</summary>
    public IReadOnlyList<string> Regressors =>
        [.. Prepared.Panel.State.Concat(Prepared.Panel.Firm.Values.SelectMany(own => own)).Select(series => series.Name).Distinct()];

    public Attachment Copy()
    {
        var files = PreparedFiles
            .NamesOf(Prepared.Panel)
            .Concat(Prepared.Imputed.Count > 0 ? [PreparedFiles.Imputed] : []);
        return new Attachment([.. files.Select(file => $"{Folder}/{file}")], root =>
        {
            PreparedFiles.WritePanel(Path.Combine(root, Folder), Prepared.Panel);
            PreparedFiles.WriteImputed(Path.Combine(root, Folder), Prepared.Imputed);
        });
    }
}
