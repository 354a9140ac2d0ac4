using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// The sole right to write a result folder. The operating system holds the lock, so it ends with the process however
/// that ends. A file is replaced or deleted only if the folder's record says that covar wrote it.
/// </summary>
internal sealed class FolderClaim : IDisposable
{
    // It is never deleted: a second run could otherwise lock the old file while a third locks a new one.
    private const string LockName = ".lock";

    private readonly FileStream held;

    private FolderClaim(FileStream held, ResultFolder folder)
    {
        this.held = held;
        Folder = folder;
    }

    public ResultFolder Folder { get; private set; }

    /// <summary>Claims the folder for a run: afresh, or with what an equal run has left there.</summary>
    /// <exception cref="InputException">
    /// Another run is writing it, it holds other results, or a user's file is in the way.
    /// </exception>
    public static FolderClaim Take(string root, RunRecord wanted, bool overwrite)
    {
        // Locking creates the folder, and a refusal must leave no trace.
        if (!File.Exists(Path.Combine(root, LockName)))
        {
            Examine(root, wanted, overwrite);
        }

        var held = Lock(root);
        try
        {
            var earlier = Examine(root, wanted, overwrite);
            if (earlier is not null && overwrite)
            {
                Delete(root, earlier);
                earlier = null;
            }

            var claim = new FolderClaim(held, new ResultFolder(root, earlier ?? wanted));
            if (earlier is not null)
            {
                DeleteLeftovers(root, earlier);
            }

            if (earlier is not { Finished: true })
            {
                claim.Save(earlier is null ? wanted : wanted.Continuing([earlier]) with { Timings = earlier.Timings });
            }

            return claim;
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    /// <summary>Claims a finished folder as it stands.</summary>
    /// <exception cref="InputException">It holds no finished run, or another run is writing it.</exception>
    public static FolderClaim TakeFinished(string root)
    {
        // Opened before locking, so that a refusal leaves no trace, and again after, when it can no longer change.
        ResultFolder.Open(root);
        var held = Lock(root);
        try
        {
            return new FolderClaim(held, ResultFolder.Open(root));
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    /// <summary>Claims a folder that has a record, finished or not.</summary>
    /// <exception cref="InputException">It has none, or another run is writing it.</exception>
    public static FolderClaim TakeAsItIs(string root)
    {
        var held = Lock(root);
        try
        {
            var record = RunRecordFile.Read(root) ?? throw Refusal("not-a-result-folder", $"The run in {root} is gone.");
            return new FolderClaim(held, new ResultFolder(root, record));
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The record that the folder has, if any, after checking that <see cref="Take"/> would accept it.
    /// </summary>
    public static RunRecord? Examine(string root, RunRecord wanted, bool overwrite)
    {
        if (File.Exists(root))
        {
            throw Refusal("file-in-the-way", $"{root} is a file. --out takes a folder.");
        }

        var earlier = RunRecordFile.Read(root);
        if (earlier is not null && !overwrite)
        {
            CheckSameRun(root, earlier, wanted);
            if (earlier.Finished)
            {
                return earlier;
            }
        }

        CheckNothingIsLost(root, earlier, wanted);
        return earlier;
    }

    /// <summary>Deletes the results in a folder, if it has any.</summary>
    public static void Clear(string root)
    {
        if (RunRecordFile.Read(root) is not null)
        {
            using var held = Lock(root);
            Delete(root, RunRecordFile.Read(root)!);
        }
    }

    public void Save(RunRecord record)
    {
        RunRecordFile.Write(Folder.Root, record);
        Folder = Folder with { Record = record };
    }

    /// <summary>Hands the folder, with its tables, to an update. A kill at any point leaves one that can be updated.</summary>
    public void Reopen(RunRecord update)
    {
        var earlier = Folder.Record;
        CheckNothingIsLost(Folder.Root, earlier, update);
        DeleteLeftovers(Folder.Root, earlier);
        DeleteFiles(Folder.Root, [.. Parts(earlier), ResultFolder.Report]);
        Save(earlier with { Finished = false, UpdatedFrom = update.UpdatedFrom });
        DeleteFiles(Folder.Root, earlier.Files.Except(update.Files));
        Save(update);
    }

    public void DeleteParts() => DeleteFiles(Folder.Root, Parts(Folder.Record));

    public void Dispose() => held.Dispose();

    private static void CheckSameRun(string root, RunRecord earlier, RunRecord wanted)
    {
        if (RunDifferences.Between(earlier, wanted) is { } differences)
        {
            throw Refusal(
                "folder-holds-other-run",
                $"{root} holds another run: {differences}. Use another --out, or --overwrite to replace it."
            );
        }

        if (
            earlier.Finished && earlier.Files.FirstOrDefault(file => !File.Exists(Path.Combine(root, file))) is { } lost
        )
        {
            throw Refusal(
                "result-file-gone",
                $"The run in {root} is finished, but its {lost} is gone. Use --overwrite to run it again."
            );
        }
    }

    /// <summary>Refuses a run that would replace a file of the user's, or one of its own inputs.</summary>
    private static void CheckNothingIsLost(string root, RunRecord? earlier, RunRecord wanted)
    {
        var ours = earlier is null ? [] : Owned(earlier).ToHashSet();
        var toWrite = Directory.Exists(root) ? Owned(wanted).Except(ours) : [];
        if (toWrite.Select(file => Path.Combine(root, file)).FirstOrDefault(Path.Exists) is { } inTheWay)
        {
            throw Refusal(
                "file-in-the-way",
                $"{inTheWay} is in the way, and no run recorded there wrote it. Move it, or use another --out."
            );
        }

        foreach (var input in wanted.Inputs)
        {
            if (ours.Contains(Path.GetRelativePath(root, input.Path).Replace(Path.DirectorySeparatorChar, '/')))
            {
                throw Refusal(
                    "input-would-be-replaced",
                    $"{input.Path} is an input, and one of the results in {root} that would be replaced. Use another --out."
                );
            }
        }
    }

    private static InputException Refusal(string code, string message, Exception? cause = null) =>
        new(code, message, cause) { Setting = RunOptions.Out.Name };

    private static FileStream Lock(string root)
    {
        Directory.CreateDirectory(root);
        var path = Path.Combine(root, LockName);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException problem) when (problem.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
            throw Refusal(
                "folder-locked",
                $"Another covar is writing {root}. Wait for it to end, or use another --out.",
                problem
            );
        }
    }

    private static IEnumerable<string> Parts(RunRecord record) =>
        Enumerable.Range(0, record.Institutions.Count).Select(Part.FileName);

    // Parts come first: a part vouches for its draws, so it must not outlive them.
    private static IEnumerable<string> Owned(RunRecord record) =>
        [.. Parts(record), .. record.Files, ResultFolder.Report];

    /// <summary>A kill at any point leaves an unfinished folder that still knows which files are its own.</summary>
    private static void Delete(string root, RunRecord record)
    {
        DeleteLeftovers(root, record);
        if (record.Finished)
        {
            RunRecordFile.Write(root, record with { Finished = false });
        }

        DeleteFiles(root, [.. Owned(record), RunRecordFile.Name]);
    }

    /// <summary>Deletes the files that a killed process had begun.</summary>
    private static void DeleteLeftovers(string root, RunRecord record)
    {
        var ours = Owned(record)
            .Append(RunRecordFile.Name)
            .Select(file => Path.GetFullPath(Path.Combine(root, file)))
            .ToHashSet();
        var leftovers = ours.Select(Path.GetDirectoryName)
            .Distinct()
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder!, "*" + WholeFile.UnfinishedSuffix));
        foreach (var leftover in leftovers.Where(path => ours.Contains(WholeFile.TargetOf(path))))
        {
            File.Delete(leftover);
        }
    }

    /// <summary>Deletes the files, then the folders that this leaves empty.</summary>
    private static void DeleteFiles(string root, IEnumerable<string> files)
    {
        var folders = new HashSet<string>();
        foreach (var file in files)
        {
            if (File.Exists(Path.Combine(root, file)))
            {
                File.Delete(Path.Combine(root, file));
            }

            for (
                var folder = Path.GetDirectoryName(file);
                !string.IsNullOrEmpty(folder);
                folder = Path.GetDirectoryName(folder)
            )
            {
                folders.Add(Path.Combine(root, folder));
            }
        }

        foreach (var folder in folders.OrderByDescending(path => path.Length).Select(path => new DirectoryInfo(path)))
        {
            if (folder is { Exists: true, LinkTarget: null } && !folder.EnumerateFileSystemInfos().Any())
            {
                folder.Delete();
            }
        }
    }
}
