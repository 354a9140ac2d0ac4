namespace CoVaR.Gpu.Sampling;

/// <summary>
/// Arrays of draws or of dates that a thread has finished with. Most fits of a run have the same number of each, and fresh memory would
/// have to be cleared and fetched into the cache.
/// </summary>
internal static class SpareColumns
{
    /// <summary>The most values that one thread holds on to.</summary>
    private const int MostValues = 1 << 18;

    [ThreadStatic]
    private static List<double[]>? spare;

    /// <summary>An array that starts as anything.</summary>
    public static double[] Take(int length)
    {
        var place = spare?.FindLastIndex(column => column.Length == length) ?? -1;
        if (place < 0)
        {
            return new double[length];
        }

        var column = spare![place];
        spare.RemoveAt(place);
        return column;
    }

    /// <summary>Takes arrays of one length, and forgets the oldest of any that are too many.</summary>
    public static void Give(double[][] columns)
    {
        spare ??= [];
        spare.AddRange(columns);
        for (var held = spare.Sum(column => (long)column.Length); held > MostValues; spare.RemoveAt(0))
        {
            held -= spare[0].Length;
        }
    }
}
