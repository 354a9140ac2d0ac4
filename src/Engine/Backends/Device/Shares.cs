using System.Diagnostics;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>Runs a kernel over the shares of some jobs, in as many launches as its state and its time call for.</summary>
internal static class Shares
{
    /// <summary>More state than this adds little to a card's speed.</summary>
    private const long MostStateBytes = 512L << 20;

    private const int FirstThreads = 2048;

    /// <summary>The threads whose state fits in half of a card's budget, and at least one.</summary>
    public static int MostThreads(Card card, int shares, long stateBytes) =>
        (int)Math.Clamp(Math.Min(MostStateBytes, card.BudgetSlots * sizeof(double) / 2) / stateBytes, 1, Math.Max(1, shares));

    /// <summary>Calls <paramref name="start"/> with the first share and the threads of each launch, and waits for it.</summary>
    public static void Run(DeviceSession device, int shares, int mostThreads, Action<int, int> start, CancellationToken cancellation)
    {
        var paced = FirstThreads;
        for (var first = 0; first < shares;)
        {
            cancellation.ThrowIfCancellationRequested();
            var threads = Math.Min(Math.Min(paced, mostThreads), shares - first);
            var began = Stopwatch.GetTimestamp();
            start(first, threads);
            device.Wait();

            // Threads run side by side, so fewer than the first launch's would take no less time.
            paced = Math.Max(FirstThreads, LaunchPacer.Next(threads, Stopwatch.GetElapsedTime(began)));
            first += threads;
        }
    }
}
