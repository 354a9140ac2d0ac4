using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Host.Usage;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Commands;

/// <summary>A command of the tool. <paramref name="Run"/> returns an <see cref="ExitCode"/>.</summary>
internal sealed record CommandDefinition(
    string Name,
    string Help,
    IReadOnlyList<OptionDefinition> Options,
    Func<Arguments, Screen, int> Run
)
{
    /// <summary>
    /// What follows the command's name without an option: one value, or with <see cref="OptionArity.Many"/> several.
    /// </summary>
    public OptionDefinition? Argument { get; init; }
}
