namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A file as an option names it: <c>data.xlsx</c>, <c>data.xlsx#Prices</c> or <c>factors.csv#2</c>.</summary>
/// <param name="Path">The file.</param>
/// <param name="Part">A sheet's name or <see cref="EverySheet"/>; in a text file, the number of a table.</param>
internal sealed record FileReference(string Path, string? Part = null)
{
    public const char Mark = '#';
    public const string EverySheet = "*";

    /// <summary>The file's name without its extension.</summary>
    public string Stem =>
        Names.Tidy(System.IO.Path.GetFileNameWithoutExtension(Path).Trim()) is { Length: > 0 } stem
            ? stem
            : System.IO.Path.GetFileName(Path);

    /// <summary>The mark may also be in the name of a file or a sheet, so the files that exist decide.</summary>
    public static FileReference Parse(string text) =>
        Readings(text).FirstOrDefault(reading => File.Exists(reading.Path)) ?? new FileReference(text);

    /// <summary>The ways to take the text, with the longest path first.</summary>
    public static IEnumerable<FileReference> Readings(string text)
    {
        yield return new FileReference(text);
        var nameStart = text.Length - System.IO.Path.GetFileName(text).Length;
        for (var at = text.Length - 2; at > nameStart; at--)
        {
            if (text[at] == Mark)
            {
                yield return new FileReference(text[..at], text[(at + 1)..]);
            }
        }
    }

    public override string ToString() => Part is null ? Path : $"{Path}{Mark}{Part}";
}
