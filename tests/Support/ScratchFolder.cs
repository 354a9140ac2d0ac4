namespace CoVaR.Gpu.TestSupport;

/// <summary>A temporary folder that is deleted with its contents.</summary>
public sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("covar-test-").FullName;

    public string this[string relativePath] => Path.Combine(Root, relativePath);

    /// <summary>Writes a UTF-8 file and returns its path.</summary>
    public string Write(string relativePath, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[relativePath])!);
        File.WriteAllText(this[relativePath], text);
        return this[relativePath];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
