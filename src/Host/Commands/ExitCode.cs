namespace CoVaR.Gpu.Host.Commands;

/// <summary>The exit statuses that users script against.</summary>
internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>Bad usage or input: nothing was written.</summary>
    public const int BadInput = 2;

    /// <summary>Some fits were skipped or failed; the rest are written.</summary>
    public const int Incomplete = 3;

    /// <summary>Stopped by a signal, a full disk or a lost device. The same command resumes.</summary>
    public const int Interrupted = 130;
}
