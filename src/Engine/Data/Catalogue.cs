namespace CoVaR.Gpu.Data;

/// <summary>The known items of one kind, in the order in which results list them.</summary>
internal sealed class Catalogue<T>(params IReadOnlyList<T> builtIn)
{
    private readonly AsyncLocal<IReadOnlyList<T>?> extended = new();

    public IReadOnlyList<T> All => extended.Value ?? builtIn;

    /// <summary>Does some work with one more item known. Work on other threads that it did not start sees no change.</summary>
    public TResult With<TResult>(T item, Func<TResult> work)
    {
        var before = extended.Value;
        extended.Value = [.. All, item];
        try
        {
            return work();
        }
        finally
        {
            extended.Value = before;
        }
    }
}
