using System.Text.Json.Serialization;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A file that was read.</summary>
/// <param name="Role">The option that named it: returns, prices, state or firm.</param>
/// <param name="Path">The path as given.</param>
/// <param name="Sha256">The hash of the bytes that were read, in lower-case hexadecimal.</param>
internal sealed record InputFile(string Role, string Path, string Sha256)
{
    /// <summary>The sheet or table that was named after the path, if one was.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Part { get; init; }
}
