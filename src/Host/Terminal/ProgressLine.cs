using System.Diagnostics;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>One line of progress, redrawn in place and wiped at the end. It stays silent unless a person is watching.</summary>
internal sealed class ProgressLine(Screen screen) : IProgress<RunProgress>, IDisposable
{
    private const int BarWidth = 24;
    private const double SecondsBetweenRedraws = 0.1;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double lastDrawn = double.NegativeInfinity;
    private int width;

    public static string Describe(RunProgress progress, double seconds)
    {
        var share = (double)progress.FitsDone / progress.Fits;

        // The first moments go on compiling and on filling a batch, and would give a wild guess.
        var left = seconds < 1 ? "" : $", {Words.Duration(seconds * (1 - share) / share)} left";
        return $"[{new string('#', (int)(share * BarWidth)).PadRight(BarWidth, '.')}] {progress.FitsDone} of {progress.Fits} fits{left}";
    }

    /// <summary>The runner reports from one thread at a time.</summary>
    public void Report(RunProgress value)
    {
        var seconds = clock.Elapsed.TotalSeconds;
        if (screen.IsLive && seconds - lastDrawn >= SecondsBetweenRedraws)
        {
            var line = Describe(value, seconds).PadRight(width);
            (lastDrawn, width) = (seconds, line.Length);
            screen.Error.Write($"\r{line}");
        }
    }

    public void Dispose()
    {
        if (width > 0)
        {
            screen.Error.Write($"\r{new string(' ', width)}\r");
        }
    }
}
