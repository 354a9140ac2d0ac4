namespace CoVaR.Gpu.Tests.Device;

/// <summary>
/// Keeps the collector moving young objects until the process ends, so that a pointer to one goes stale.
/// </summary>
internal static class CollectorStress
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(10);
    private static int started;

    public static void Start()
    {
        if (Interlocked.Exchange(ref started, 1) == 0)
        {
            new Thread(CollectForever) { IsBackground = true }.Start();
        }
    }

    /// <summary>
    /// Moves the young objects. A full collection would also walk ILGPU's compiler, which is far slower.
    /// </summary>
    public static void Collect() => GC.Collect(1, GCCollectionMode.Forced, blocking: true, compacting: true);

    private static void CollectForever()
    {
        while (true)
        {
            Thread.Sleep(Interval);
            Collect();
        }
    }
}
