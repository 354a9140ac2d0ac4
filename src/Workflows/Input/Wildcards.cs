namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Expands * and ? in a path, which the shells of Windows and study files leave to the program.</summary>
internal static class Wildcards
{
    /// <summary>
    /// The files that match, in an order that no locale changes; none if none does. A path without wildcards is itself.
    /// </summary>
    public static string[] Matches(string text)
    {
        if (!HasWildcard(text) || File.Exists(FileReference.Parse(text).Path))
        {
            return [text];
        }

        foreach (var reference in FileReference.Readings(text))
        {
            var files = Entries(reference.Path, Directory.EnumerateFiles).Where(IsData).Order(StringComparer.Ordinal);
            string[] found = [.. files.Select(file => (reference with { Path = file }).ToString())];
            if (found.Length > 0)
            {
                return found;
            }
        }

        return [];
    }

    /// <summary>The files that the values of the option <paramref name="setting"/> stand for.</summary>
    public static List<string> Expand(IEnumerable<string> texts, string setting)
    {
        var files = new List<string>();
        foreach (var text in texts)
        {
            var matches = Matches(text);
            InputException.Unless(matches.Length > 0, "no-file-matches", $"No file matches {text}.", setting);
            files.AddRange(matches);
        }

        return files;
    }

    // The root of a long path on Windows starts with \\?\.
    private static bool HasWildcard(ReadOnlySpan<char> path) =>
        path[Path.GetPathRoot(path).Length..].ContainsAny('*', '?');

    // Excel keeps a lock file beside a workbook that is open.
    private static bool IsData(string file) => !Path.GetFileName(file).StartsWith("~$", StringComparison.Ordinal);

    private static IEnumerable<string> Entries(
        string pattern,
        Func<string, string, EnumerationOptions, IEnumerable<string>> list
    )
    {
        var parent = Path.GetDirectoryName(pattern) ?? "";
        var name = Path.GetFileName(pattern);
        var folders = HasWildcard(parent) ? Entries(parent, Directory.EnumerateDirectories) : [parent];
        return folders
            .Where(folder => Directory.Exists(Path.Combine(".", folder)))
            .SelectMany(folder =>
                list(Path.Combine(".", folder), name, new EnumerationOptions())
                    .Select(entry => Path.Combine(folder, Path.GetFileName(entry)))
            );
    }
}
