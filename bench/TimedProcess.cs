using System.ComponentModel;
using System.Diagnostics;

namespace CoVaR.Gpu.Bench;

/// <summary>A program run to its end, with its wall-clock time and the peak of its resident memory.</summary>
internal sealed record TimedProcess(string Output, double Seconds, long PeakBytes)
{
    /// <summary>Runs the tool as it was built, with its own runtime settings.</summary>
    public static TimedProcess Covar(params string[] arguments) => Run("dotnet", [Path.Combine(AppContext.BaseDirectory, "covar.dll"), .. arguments]);

    /// <exception cref="InputException">The program is missing or fails.</exception>
    public static TimedProcess Run(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        using var process = Start(start);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());

        // The system keeps the peak, but only while the process lives.
        while (!process.WaitForExit(50))
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        return process.ExitCode == 0
            ? new TimedProcess(output.Result, clock.Elapsed.TotalSeconds, peak)
            : throw new InputException($"{program} failed:\n{error.Result}");
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception problem)
        {
            throw new InputException($"This benchmark needs {start.FileName} on PATH.", problem);
        }
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
