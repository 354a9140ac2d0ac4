using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// One round's room for a fit's draws on a shelf. It has a column for each parameter, and then for each trend's level at each date in turn.
/// A column runs chain after chain.
/// </summary>
internal sealed class ShelvedDraws(DrawShelf shelf, int start, DrawStore store) : IRemoteDraws
{
    public DrawShelf Shelf => shelf;

    public int Start => start;

    public int Length { get; } = store.Length;

    /// <summary>The length of a column.</summary>
    public int Count => store.Chains * Length;

    public int Size => ColumnsOf(store) * Count;

    /// <summary>All the values, once the shelf has had to give them up.</summary>
    public double[]? Evicted { get; set; }

    private int Levels => store.Trends * store.Dates;

    /// <summary>The kernels write levels for whole blocks of dates.</summary>
    public static int ColumnsOf(DrawStore draws) => ColumnOf(draws, trend: 0, date: KernelData.BlocksFor(draws.Dates) * Shape.Block);

    public static int ColumnOf(DrawStore draws, int trend, int date) => draws.Parameters + (date * draws.Trends) + trend;

    public double[] Download(int parameter) => shelf.Read(this, parameter * Count, Count);

    public float[]?[] DownloadPaths()
    {
        var levels = shelf.Read(this, store.Parameters * Count, Levels * Count);
        return [.. Enumerable.Range(0, Count).Select(draw => ByTrend(level => (float)levels[(level * Count) + draw]))];
    }

    public double[]? SumPaths() => shelf.Sum(this, store.Parameters, Levels) is { } sums ? ByTrend(level => sums[level]) : null;

    public void Dispose() => shelf.Return(this);

    /// <summary>A value for each level, in a store's order: trend after trend.</summary>
    private T[] ByTrend<T>(Func<int, T> valueOf)
    {
        var values = new T[Levels];
        for (var level = 0; level < values.Length; level++)
        {
            values[(level % store.Trends * store.Dates) + (level / store.Trends)] = valueOf(level);
        }

        return values;
    }
}
