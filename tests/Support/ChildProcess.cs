using System.Diagnostics;
using System.Text;

namespace CoVaR.Gpu.TestSupport;

/// <summary>A program that has run to its end, with what it printed.</summary>
public sealed record ChildProcess(int ExitCode, string Output, string Error)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(8);

    public static ChildProcess Run(
        string program,
        IEnumerable<string> arguments,
        string? folder = null,
        IReadOnlyDictionary<string, string>? environment = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            WorkingDirectory = folder,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{program} did not end within {Patience}.");
        }

        return new ChildProcess(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Fails the test, showing the program's output, unless it exited with 0.</summary>
    public ChildProcess Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit {ExitCode}\n{Output}\n{Error}");
        return this;
    }
}
