namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>Files of a result folder that need no fit. <paramref name="Write"/> takes the folder.</summary>
internal sealed record Attachment(IReadOnlyList<string> Files, Action<string> Write);
