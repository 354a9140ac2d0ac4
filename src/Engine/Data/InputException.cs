using System.Diagnostics.CodeAnalysis;

namespace CoVaR.Gpu;

/// <summary>Data or settings that cannot be used. The message names the place and the cause, and is fit to show to a user.</summary>
/// <param name="message">What is wrong, and where.</param>
/// <param name="innerException">The underlying error, if any.</param>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    internal InputException(string code, string message, Exception? innerException = null)
        : this(message, innerException) => Code = code;

    /// <summary>A stable name for the sort of fault, in lower case with hyphens.</summary>
    public string Code { get; } = "bad-input";

    /// <summary>The setting at fault, named as the tool's option is without its dashes; null if there is no one such.</summary>
    public string? Setting { get; internal init; }

    internal static void Unless([DoesNotReturnIf(false)] bool condition, string message)
    {
        if (!condition)
        {
            throw new InputException(message);
        }
    }

    internal static void Unless([DoesNotReturnIf(false)] bool condition, string code, string message, string? setting = null)
    {
        if (!condition)
        {
            throw new InputException(code, message) { Setting = setting };
        }
    }
}
