using CoVaR.Gpu.Host.Output;

namespace CoVaR.Gpu.Host.Input;

/// <summary>Collects what the user should be told: choices made (notes) and doubts about the data (warnings).</summary>
internal sealed class Remarks
{
    private const int LongestQuote = 60;

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>A cell in quotes, shortened if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> cell) => cell.Length <= LongestQuote ? $"'{cell}'" : $"'{cell[..LongestQuote]}...'";

    /// <summary>Notes one sentence about all of <paramref name="items"/>, if there are any.</summary>
    public void NoteAbout(IEnumerable<string> items, Func<string, string> sentence) => Add(Notes, Words.Few(items), sentence);

    /// <summary>Warns in one sentence about all of <paramref name="items"/>, if there are any.</summary>
    public void WarnAbout(IEnumerable<string> items, Func<string, string> sentence) => Add(Warnings, Words.Few(items), sentence);

    private static void Add(List<string> remarks, string listed, Func<string, string> sentence)
    {
        if (listed.Length > 0)
        {
            remarks.Add(sentence(listed));
        }
    }
}
