namespace CoVaR.Gpu.Host.Tests.Results;

/// <summary>
/// Version1 holds a study of simulated data with folders in format 1. Those under <c>released</c> are by version 1.0.0
/// (commit 602351e): the study finished, stopped by a full disk in CSV and in Parquet, and in two shards, and a stopped
/// backtest; <c>wordy</c> has two shards of a fit whose series have names that reading now shortens. Never write them again:
/// users have such folders.
/// </summary>
internal static class StoredFolders
{
    /// <summary>A workspace with a copy of them all.</summary>
    public static Workspace Copy()
    {
        var work = new Workspace();
        var stored = Path.Combine(Needs.Checkout, "tests", "Host", "Results", "Version1");
        foreach (var file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
        {
            var copy = work[Path.GetRelativePath(stored, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy, overwrite: true);
        }

        return work;
    }
}
