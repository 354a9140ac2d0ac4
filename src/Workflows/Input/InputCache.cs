using System.Collections.Concurrent;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Remembers what was read and imputed, so that a study's scenarios do each once.</summary>
internal sealed class InputCache
{
    private readonly ConcurrentDictionary<object, object> results = [];

    /// <summary>The result stored under <paramref name="key"/>, which must compare by value; computed on first use.</summary>
    public T Get<T>(object key, Func<T> compute)
        where T : class => (T)results.GetOrAdd(key, _ => compute());
}
