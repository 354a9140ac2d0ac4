using CoVaR.Gpu.Host.Options;
using CoVaR.Gpu.Host.Preparation;
using CoVaR.Gpu.Host.Terminal;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar prepare</c>: writes the panel that <c>covar fit</c> would fit.</summary>
internal static class PrepareCommand
{
    private static readonly OptionDefinition SystemName = new("system", "NAME", "The series that summary.csv's correlations are taken with.");
    private static readonly OptionDefinition Out = new("out", "DIR", "The folder to write. Default: prepared.");

    public static CommandDefinition Definition { get; } = new(
        "prepare", "Read and align the input files, and write exactly what would be fitted.", [.. InputOptions.All, SystemName, Out], Run);

    private static int Run(OptionValues values, Screen screen)
    {
        var prepared = PanelLoader.Load(InputOptions.Read(values));
        prepared.Tell(screen);
        PreparedFiles.WritePanel(values.Text(Out) ?? "prepared", prepared.Panel);
        return ExitCode.Success;
    }
}
