using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Fitting;

/// <summary>
/// Work that several fits of the same data, or of one series, would each do alike. It is kept for as long as one of them still holds
/// it, so memory does not grow with the plan, and a fit that comes later simply does it again.
/// </summary>
internal sealed class SharedWork<TKey, TValue>
    where TKey : notnull
    where TValue : class
{
    private readonly ConditionalWeakTable<object, Dictionary<TKey, WeakReference<TValue>>> byData = [];

    public TValue Of(object data, TKey key, Func<TValue> work)
    {
        var known = byData.GetOrCreateValue(data);
        lock (known)
        {
            if (known.TryGetValue(key, out var held) && held.TryGetTarget(out var found))
            {
                return found;
            }
        }

        var value = work();
        lock (known)
        {
            foreach (var (staleKey, held) in known)
            {
                if (!held.TryGetTarget(out _))
                {
                    known.Remove(staleKey);
                }
            }

            known[key] = new WeakReference<TValue>(value);
        }

        return value;
    }
}
