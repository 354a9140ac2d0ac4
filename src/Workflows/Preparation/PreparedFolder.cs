using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Puts the prepared files in a folder as one set, without losing an input or an earlier result by accident.</summary>
internal static class PreparedFolder
{
    /// <summary>Returns the names of the files that the folder now holds.</summary>
    public static List<string> Write(string folder, PreparedPanel prepared, IEnumerable<SeriesSummary> summaries, bool overwrite)
    {
        InputException.Unless(!File.Exists(folder), "out-is-file", $"--out needs a folder, but {folder} is a file.", "out");
        var draft = Directory.CreateDirectory(Path.Combine(folder, $"prepare.{Guid.NewGuid():N}{WholeFile.UnfinishedSuffix}")).FullName;
        try
        {
            PreparedFiles.WritePanel(draft, prepared.Panel);
            PreparedFiles.WriteImputed(draft, prepared.Imputed);
            PreparedFiles.WriteSummary(draft, summaries);

            // A file left from an earlier run would be taken for part of this one, so it counts as changed.
            // Days and sizes are read only when named, and a file of either name may well be the user's own.
            string[] optional = [PreparedFiles.Days, PreparedFiles.Sizes];
            var changed = PreparedFiles
                .Names.Where(name => !optional.Contains(name) || File.Exists(Path.Combine(draft, name)))
                .Select(name => (Old: Path.Combine(folder, name), New: Path.Combine(draft, name)))
                .Where(file => File.Exists(file.Old) && !(File.Exists(file.New) && Hash(file.Old) == Hash(file.New)))
                .Select(file => file.Old)
                .ToList();
            var input = changed.Find(path => prepared.Files.Any(file => Path.GetFullPath(file.Path) == Path.GetFullPath(path)));
            InputException.Unless(
                input is null,
                "out-holds-input",
                $"{input} is an input, and would be replaced. Choose another --out.",
                "out"
            );
            InputException.Unless(
                overwrite || changed.Count == 0,
                "out-not-empty",
                $"{changed.FirstOrDefault()} is there already, with other contents. "
                    + "Choose another --out, or give --overwrite.",
                "out"
            );

            changed.ForEach(File.Delete);
            var written = PreparedFiles.Names.Where(name => File.Exists(Path.Combine(draft, name))).ToList();
            written.ForEach(name => File.Move(Path.Combine(draft, name), Path.Combine(folder, name), overwrite: true));
            return written;
        }
        finally
        {
            Directory.Delete(draft, recursive: true);
        }
    }

    private static string Hash(string path) => Convert.ToHexString(Sha256.Of(File.ReadAllBytes(path)));
}
