using System.Runtime.ExceptionServices;

namespace CoVaR.Gpu.Sampling;

/// <summary>
/// A run's allowance of threads, shared by nested loops. A loop runs on its caller's thread and takes on others as they come
/// free, so outer loops fill the cores while they can and inner loops take over near the end.
/// </summary>
internal sealed class Workers(int threads, CancellationToken cancellation = default)
{
    private int spare = threads - 1;

    public int Threads => threads;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Runs the body for 0 to count − 1, started in order. After an error no more start, and the first is rethrown.</summary>
    public void For(int count, Action<int> body, int mostThreads = int.MaxValue)
    {
        if (count == 1)
        {
            cancellation.ThrowIfCancellationRequested();
            body(0);
            return;
        }

        var next = 0;
        var running = 1;
        ExceptionDispatchInfo? error = null;
        using var finished = new SemaphoreSlim(0);

        // The last thread to leave keeps its place in the allowance, and the caller carries on in it.
        void Work()
        {
            try
            {
                for (int index; error is null && (index = Interlocked.Increment(ref next) - 1) < count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (index + 1 < count && Volatile.Read(ref running) < mostThreads && TryTakeSpare())
                    {
                        Interlocked.Increment(ref running);
                        ParkedThreads.Run(InContext(Work));
                    }

                    body(index);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref error, ExceptionDispatchInfo.Capture(exception), null);
            }

            if (Interlocked.Decrement(ref running) == 0)
            {
                finished.Release();
            }
            else
            {
                Interlocked.Increment(ref spare);
            }
        }

        Work();
        finished.Wait(CancellationToken.None);
        error?.Throw();
    }

    public TResult[] Map<TSource, TResult>(IReadOnlyList<TSource> items, Func<TSource, TResult> map)
    {
        var results = new TResult[items.Count];
        For(items.Count, index => results[index] = map(items[index]));
        return results;
    }

    /// <summary>The work under the caller's culture and other ambient values, as its callbacks would expect.</summary>
    private static Action InContext(Action work) =>
        ExecutionContext.Capture() is { } context ? () => ExecutionContext.Run(context, _ => work(), null) : work;

    private bool TryTakeSpare()
    {
        var seen = Volatile.Read(ref spare);
        return seen > 0 && Interlocked.CompareExchange(ref spare, seen - 1, seen) == seen;
    }
}
