namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>Whoever is waiting for a run: what they are told, and how they stop it.</summary>
internal sealed record Observer(
    Action<Notice>? Notify,
    IProgress<RunProgress>? Progress,
    CancellationToken Cancellation
)
{
    public void Note(string code, string message) => Notify?.Invoke(new Notice(NoticeKind.Note, code, message));

    public void Tell(IEnumerable<Notice> notices)
    {
        foreach (var notice in notices)
        {
            Notify?.Invoke(notice);
        }
    }
}
