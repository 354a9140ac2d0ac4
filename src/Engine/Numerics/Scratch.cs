namespace CoVaR.Gpu.Numerics;

/// <summary>
/// Lends arrays until it is disposed of, after which the thread lends them again. A fit needs dozens with one value a date, and fresh
/// memory for each would cost more than the arithmetic. Unlike a pool's, they have exactly the length asked for.
/// </summary>
internal readonly ref struct Scratch(Scratch.Shelf shelf, int length)
{
    [ThreadStatic]
    private static Shelf? threadShelf;

    private readonly int lentBefore = shelf.Lent;

    /// <summary>Opens a loan of arrays of one length. Loans end in the reverse order, and only the latest may lend.</summary>
    public static Scratch Of(int length) => new(threadShelf ??= new Shelf(), length);

    /// <summary>An array that starts as anything.</summary>
    public double[] Take() => shelf.Next(length);

    public double[] Filled(double value)
    {
        var values = Take();
        values.AsSpan().Fill(value);
        return values;
    }

    public void Dispose() => shelf.Lent = lentBefore;

    /// <summary>One thread's arrays, of which the first <see cref="Lent"/> are in use.</summary>
    internal sealed class Shelf
    {
        private readonly List<double[]> arrays = [];

        public int Lent { get; set; }

        public double[] Next(int length)
        {
            if (Lent == arrays.Count)
            {
                arrays.Add([]);
            }

            if (arrays[Lent].Length != length)
            {
                arrays[Lent] = new double[length];
            }

            return arrays[Lent++];
        }
    }
}
