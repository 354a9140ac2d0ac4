namespace CoVaR.Gpu.Workflows.Output;

/// <summary>Writes a file so that it appears whole or not at all: to a neighbour first, which is then renamed.</summary>
internal static class WholeFile
{
    /// <summary>Ends the name of a file that is still being written, or that a killed process left behind.</summary>
    public const string UnfinishedSuffix = ".unfinished";

    private const int BufferBytes = 1 << 16;

    /// <summary>The path that a file ending in <see cref="UnfinishedSuffix"/> was meant to get.</summary>
    public static string TargetOf(string unfinished) => Path.ChangeExtension(unfinished[..^UnfinishedSuffix.Length], null);

    public static void Write(string path, Action<Stream> write)
    {
        path = Path.GetFullPath(path);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var unfinished = $"{path}.{Environment.ProcessId}{UnfinishedSuffix}";
        try
        {
            using (var stream = new FileStream(unfinished, FileMode.Create, FileAccess.ReadWrite, FileShare.Read, BufferBytes))
            {
                write(stream);
            }

            File.Move(unfinished, path, overwrite: true);
        }
        finally
        {
            File.Delete(unfinished);
        }
    }
}
