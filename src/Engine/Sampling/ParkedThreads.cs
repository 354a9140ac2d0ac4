namespace CoVaR.Gpu.Sampling;

/// <summary>
/// Runs work at once on a thread of its own, and keeps the thread a while for more. A new thread costs as much as a small loop, and starts
/// without its scratch arrays. The runtime's pool would not do: it adds threads only slowly while some wait, as they do for a device.
/// </summary>
internal static class ParkedThreads
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>Locking it guards everything here.</summary>
    private static readonly Queue<Action> Handed = [];

    private static int parked;

    /// <summary>The work must not throw.</summary>
    public static void Run(Action work)
    {
        lock (Handed)
        {
            Handed.Enqueue(work);
            if (Handed.Count <= parked)
            {
                Monitor.Pulse(Handed);
                return;
            }

            parked++;
        }

        new Thread(Serve) { IsBackground = true }.UnsafeStart();
    }

    private static void Serve()
    {
        while (TryServeOnce())
        {
            lock (Handed)
            {
                parked++;
            }
        }
    }

    /// <summary>A method of its own, so that a parked thread holds on to nothing of its last work.</summary>
    private static bool TryServeOnce()
    {
        Action? work;
        lock (Handed)
        {
            var isPatient = true;
            while (!Handed.TryDequeue(out work) && isPatient)
            {
                isPatient = Monitor.Wait(Handed, Patience);
            }

            parked--;
        }

        work?.Invoke();
        return work is not null;
    }
}
