using System.Diagnostics;

namespace CoVaR.Gpu.Host.Tests;

/// <summary>Runs the tool as a process of its own: to signal it, or to give it a working folder.</summary>
internal sealed class ToolProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly Task<string> output;
    private readonly Task<string> error;

    public ToolProcess(IEnumerable<string> arguments)
    {
        process = Process.Start(
            new ProcessStartInfo("dotnet", [Assembly, .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "covar.dll");

    public static ChildProcess Run(string folder, params string[] arguments) => ChildProcess.Run("dotnet", [Assembly, .. arguments], folder);

    /// <summary>Waits until the condition holds or the process ends.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !process.HasExited && !condition(); Thread.Sleep(1))
        {
            Assert.True(clock.Elapsed < Patience, "The tool never got that far.");
        }
    }

    public void Signal(string name) => ChildProcess.Run("sh", ["-c", $"kill -{name} {process.Id}"]).Succeeded();

    public void Kill() => process.Kill();

    public ChildProcess End()
    {
        Assert.True(process.WaitForExit(Patience), "The tool did not end.");
        return new ChildProcess(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
