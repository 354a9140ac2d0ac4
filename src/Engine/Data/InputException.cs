using System.Diagnostics.CodeAnalysis;

namespace CoVaR.Gpu;

/// <summary>Data or settings that cannot be used. The message names the place and the cause, and is fit to show to a user.</summary>
/// <param name="message">What is wrong, and where.</param>
/// <param name="innerException">The underlying error, if any.</param>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    internal static void Unless([DoesNotReturnIf(false)] bool condition, string message)
    {
        if (!condition)
        {
            throw new InputException(message);
        }
    }
}
