using System.Diagnostics;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Progress: events for a program, or for a person who is watching one line that is redrawn and wiped at the end.</summary>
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
        var left = seconds < 1 ? "" : $", {Wording.Duration(seconds * (1 - share) / share)} left";
        return $"[{new string('#', (int)(share * BarWidth)).PadRight(BarWidth, '.')}] {progress.FitsDone} of {progress.Fits} fits{left}";
    }

    /// <summary>The runner reports from one thread at a time.</summary>
    public void Report(RunProgress value)
    {
        var seconds = clock.Elapsed.TotalSeconds;
        var isDue = seconds - lastDrawn >= SecondsBetweenRedraws;
        if (screen.IsJson && (isDue || value.FitsDone == value.Fits))
        {
            lastDrawn = seconds;
            screen.Error.WriteLine(JsonEvents.Progress(value));
        }
        else if (screen.IsLive && isDue)
        {
            var line = Describe(value, seconds).PadRight(width);
            lastDrawn = seconds;
            width = line.Length;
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
