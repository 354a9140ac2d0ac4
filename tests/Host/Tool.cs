using CoVaR.Gpu.Host.Commands;
using CoVaR.Gpu.Host.Terminal;

namespace CoVaR.Gpu.Host.Tests;

/// <summary>Runs the tool inside the test's process.</summary>
internal static class Tool
{
    public static ChildProcess Run(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        var exitCode = Application.Run(arguments, new Screen(output, error));
        return new ChildProcess(exitCode, output.ToString(), error.ToString());
    }
}
