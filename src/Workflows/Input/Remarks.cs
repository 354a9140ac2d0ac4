using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Collects what the user should be told: choices made (notes) and doubts about the data (warnings).</summary>
internal sealed class Remarks
{
    private const int LongestQuote = 60;

    public List<Notice> All { get; } = [];

    public IReadOnlyList<string> Notes => MessagesOf(NoticeKind.Note);

    public IReadOnlyList<string> Warnings => MessagesOf(NoticeKind.Warning);

    /// <summary>A cell in quotes, shortened if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> cell) => cell.Length <= LongestQuote ? $"'{cell}'" : $"'{cell[..LongestQuote]}...'";

    public void Note(string code, string message) => All.Add(new Notice(NoticeKind.Note, code, message));

    public void Warn(string code, string message) => All.Add(new Notice(NoticeKind.Warning, code, message));

    /// <summary>Notes one sentence about all of <paramref name="items"/>, if there are any.</summary>
    public void NoteAbout(string code, IEnumerable<string> items, Func<string, string> sentence)
    {
        if (Words.Few(items) is { Length: > 0 } listed)
        {
            Note(code, sentence(listed));
        }
    }

    /// <summary>Warns in one sentence about all of <paramref name="items"/>, if there are any.</summary>
    public void WarnAbout(string code, IEnumerable<string> items, Func<string, string> sentence)
    {
        if (Words.Few(items) is { Length: > 0 } listed)
        {
            Warn(code, sentence(listed));
        }
    }

    private List<string> MessagesOf(NoticeKind kind) => [.. All.Where(notice => notice.Kind == kind).Select(notice => notice.Message)];
}
