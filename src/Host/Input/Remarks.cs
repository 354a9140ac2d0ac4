namespace CoVaR.Gpu.Host.Input;

/// <summary>Collects what the user should be told: choices made (notes) and doubts about the data (warnings).</summary>
internal sealed class Remarks
{
    private const int NamesListed = 6;
    private const int LongestQuote = 60;

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The first few items, and how many more there are.</summary>
    public static string Some(IEnumerable<string> items)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(NamesListed)) + (all.Count > NamesListed ? $" and {all.Count - NamesListed} more" : "");
    }

    /// <summary>A cell in quotes, shortened if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> cell) => cell.Length <= LongestQuote ? $"'{cell}'" : $"'{cell[..LongestQuote]}...'";

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>Notes one sentence about all of <paramref name="items"/>, if there are any.</summary>
    public void NoteAbout(IEnumerable<string> items, Func<string, string> sentence) => Add(Notes, Some(items), sentence);

    /// <summary>Warns in one sentence about all of <paramref name="items"/>, if there are any.</summary>
    public void WarnAbout(IEnumerable<string> items, Func<string, string> sentence) => Add(Warnings, Some(items), sentence);

    private static void Add(List<string> remarks, string listed, Func<string, string> sentence)
    {
        if (listed.Length > 0)
        {
            remarks.Add(sentence(listed));
        }
    }
}
