using System.ComponentModel;
using System.Diagnostics;

namespace CoVaR.Gpu.Bench;

/// <summary>A program run to its end, with its wall-clock time, its processor time and the peak of its resident memory.</summary>
internal sealed record TimedProcess(string Output, double Seconds, double ProcessorSeconds, long PeakBytes)
{
    public static string Tool => Path.Combine(AppContext.BaseDirectory, "covar.dll");

    /// <summary>Runs the tool as it was built, with its own runtime settings.</summary>
    public static TimedProcess Covar(params string[] arguments) => Run("dotnet", [Tool, .. arguments]);

    /// <exception cref="InputException">The program is missing or fails.</exception>
    public static TimedProcess Run(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        using var process = Start(start);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());

        // The system keeps these, but only while the process lives.
        var processor = 0.0;
        while (!process.WaitForExit(20))
        {
            var (bytes, seconds) = UseOf(process);
            peak = Math.Max(peak, bytes);
            processor = Math.Max(processor, seconds);
        }

        return process.ExitCode == 0
            ? new TimedProcess(output.Result, clock.Elapsed.TotalSeconds, processor, peak)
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

    private static (long PeakBytes, double ProcessorSeconds) UseOf(Process process)
    {
        try
        {
            process.Refresh();
            return (process.PeakWorkingSet64, process.TotalProcessorTime.TotalSeconds);
        }
        catch (Exception problem) when (problem is InvalidOperationException or Win32Exception)
        {
            return default;
        }
    }
}
