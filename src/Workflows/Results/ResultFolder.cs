using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>A result folder, to read.</summary>
internal sealed record ResultFolder(string Root, RunRecord Record)
{
    public const string Report = "report.html";

    /// <summary>Opens a finished folder, which may be a shard's.</summary>
    /// <exception cref="InputException">The folder holds no finished run.</exception>
    public static ResultFolder Open(string root)
    {
        var record =
            RunRecordFile.Read(root)
            ?? throw new InputException(
                "not-a-result-folder",
                $"{root} is not a result folder: it has no {RunRecordFile.Name}."
            );
        InputException.Unless(
            record.Finished,
            "run-unfinished",
            $"The run in {root} is unfinished. Give its command again to resume it."
        );
        return new ResultFolder(root, record);
    }

    public string PathOf(string file) => Path.Combine(Root, file);

    /// <summary>
    /// As <see cref="PathOf"/>, but refuses a file that the run wrote and that is gone, which would read as an empty
    /// table.
    /// </summary>
    public string PathOfKept(string file)
    {
        var path = PathOf(file);
        InputException.Unless(
            File.Exists(path) || !Record.Files.Contains(file),
            "result-file-gone",
            $"{path} is gone. Restore it, or run the command again with --overwrite."
        );
        return path;
    }

    public string FileName(TableSchema table) => table.FileName(Record.TableFormat);

    /// <summary>Whether the run has this table. A user's file of the same name does not count.</summary>
    public bool Has(TableSchema table) =>
        Record.Files.Contains(FileName(table)) && File.Exists(PathOf(FileName(table)));

    /// <summary>
    /// The table's rows in either format, as <see cref="TableReader.Rows"/> gives them; none if the run lacks the
    /// table.
    /// </summary>
    public IEnumerable<TableReader> Rows(TableSchema table)
    {
        var path = PathOf(FileName(table));
        return Has(table)
            ? TableReader.Rows(() => File.OpenRead(path), Record.TableFormat, path, table.AsIn(Record))
            : [];
    }
}
