namespace CoVaR.Gpu.Host.Usage;

/// <summary>A command that the tool itself refuses, as the library refuses with <see cref="InputException"/>.</summary>
/// <param name="code">A stable name for the sort of fault.</param>
/// <param name="message">What is wrong.</param>
/// <param name="option">The option at fault, if there is one.</param>
internal sealed class UsageException(string code, string message, string? option = null) : Exception(message)
{
    public string Code => code;

    public string? Option => option;
}
