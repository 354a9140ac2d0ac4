using CoVaR.Gpu.Host.Commands;

namespace CoVaR.Gpu.Host.Tests;

/// <summary>Runs the tool inside the test's process.</summary>
internal static class Tool
{
    public static ChildProcess Run(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        var exitCode = Application.Run(arguments, output, error);
        return new ChildProcess(exitCode, output.ToString(), error.ToString());
    }
}
