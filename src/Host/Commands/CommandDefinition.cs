using CoVaR.Gpu.Host.Options;
using CoVaR.Gpu.Host.Terminal;

namespace CoVaR.Gpu.Host.Commands;

/// <summary>A command of the tool. <paramref name="Run"/> returns an <see cref="ExitCode"/>.</summary>
internal sealed record CommandDefinition(string Name, string Help, IReadOnlyList<OptionDefinition> Options, Func<OptionValues, Screen, int> Run);
