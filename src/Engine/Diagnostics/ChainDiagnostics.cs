using System.Runtime.CompilerServices;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Diagnostics;

/// <summary>
/// Diagnoses one parameter after another of a fit, with one sort each. Without superchains the figures are those of R's
/// posterior package. With them, chains are not split, R-hat is nested and sample sizes come from the chains' means.
/// It serves fits with too many draws for the kernel, and checks the kernel.
/// </summary>
internal sealed class ChainDiagnostics
{
    private const int RankGroups = 8;

    private readonly int chains,
        length,
        superchains;

    /// <summary>The draws that count: all of them, or both halves of each chain without an odd middle draw.</summary>
    private readonly int used;
    private readonly BucketSort sort = new();

    /// <summary>Each draw's row in the rank plot.</summary>
    private readonly byte[] groupOf;
    private readonly double[] sorted,
        folded,
        work,
        scratch,
        scoreByRank;
    private readonly int[] order,
        foldedOrder,
        placeOf;

    /// <summary>
    /// Prepares for <paramref name="chains"/> chains of <paramref name="length"/> draws; <paramref name="superchains"/> is 0 for none.
    /// </summary>
    public ChainDiagnostics(int chains, int length, int superchains)
    {
        (this.chains, this.length, this.superchains) = (chains, length, superchains);
        var total = chains * length;
        var dropsMiddle = superchains == 0 && length % 2 == 1;
        (sorted, folded, work, scratch) = (new double[total], new double[total], new double[total], new double[total]);
        (order, foldedOrder, placeOf) = (new int[total], new int[total], new int[total]);
        for (var index = 0; index < total; index++)
        {
            placeOf[index] = dropsMiddle && index % length == length / 2 ? -1 : used++;
        }

        groupOf = new byte[total];
        for (var chain = 0; chain < chains; chain++)
        {
            groupOf.AsSpan(chain * length, length).Fill((byte)(chain * Math.Min(chains, RankGroups) / chains));
        }

        scoreByRank = new double[(2 * used) + 1];
    }

    /// <summary>The sample size of the mean: a quick stand-in for the bulk figure, since it needs no sort.</summary>
    public double EssOfMean(ReadOnlySpan<double> draws)
    {
        for (var index = 0; index < draws.Length; index++)
        {
            if (placeOf[index] >= 0)
            {
                work[placeOf[index]] = draws[index];
            }
        }

        return Ess();
    }

    public Diagnosis Diagnose(ReadOnlySpan<double> draws)
    {
        sort.Sort(draws, sorted, order);
        var median = SampleQuantile.OfSorted(sorted, 0.5);
        var mcse = Math.Sqrt(Vectors.Moments(draws).Variance / EssOfMean(draws));
        var essTail = Math.Min(EssOfQuantile(0.05), EssOfQuantile(0.95));
        WriteScores(sorted, order);
        var essBulk = Ess();
        if (superchains > 0)
        {
            var nested = NestedRhat.Of(draws, chains, superchains);
            return new Diagnosis(nested.Value, nested.Limit, essBulk, essTail, mcse);
        }

        var rhat = SplitRhat();
        Fold(median);
        WriteScores(folded, foldedOrder);
        return new Diagnosis(Math.Max(rhat, SplitRhat()), Diagnosis.SplitRhatLimit(chains), essBulk, essTail, mcse);
    }

    /// <summary>See <see cref="RankPlot"/>.</summary>
    public int[][] RankCounts(ReadOnlySpan<double> draws)
    {
        sort.Sort(draws, sorted, order);
        return CountRanks();
    }

    private double SplitRhat() => length < 4 ? double.NaN : EffectiveSampleSize.Rhat(work.AsSpan(0, used), 2 * chains);

    private double Ess() =>
        superchains > 0 ? EffectiveSampleSize.FromChainMeans(work, chains)
        : length < 6 ? double.NaN
        : EffectiveSampleSize.FromAutocorrelation(work.AsSpan(0, used), 2 * chains, scratch);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double EssOfQuantile(double level)
    {
        var quantile = SampleQuantile.OfSorted(sorted, level);
        Array.Clear(work);
        for (var rank = 0; rank < sorted.Length && sorted[rank] <= quantile; rank++)
        {
            if (placeOf[order[rank]] >= 0)
            {
                work[placeOf[order[rank]]] = 1;
            }
        }

        return Ess();
    }

    /// <summary>Writes each draw's normal score, giving ties their mean rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteScores(double[] values, int[] from)
    {
        for (int first = 0, below = 0, end; first < values.Length; first = end)
        {
            var tied = 0;
            for (end = first; end < values.Length && values[end] == values[first]; end++)
            {
                tied += placeOf[from[end]] >= 0 ? 1 : 0;
            }

            var twiceRank = (2 * below) + tied + 1;
            if (tied > 0 && scoreByRank[twiceRank] == 0)
            {
                scoreByRank[twiceRank] = NormalScores.Of(twiceRank, used);
                scoreByRank[(2 * used) + 2 - twiceRank] = -scoreByRank[twiceRank];
            }

            for (var index = first; index < end; index++)
            {
                if (placeOf[from[index]] >= 0)
                {
                    work[placeOf[from[index]]] = scoreByRank[twiceRank];
                }
            }

            below += tied;
        }
    }

    /// <summary>Orders the distances from the median by merging outwards from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fold(double median)
    {
        var up = sorted.Length / 2;
        var down = up - 1;
        for (var rank = 0; rank < sorted.Length; rank++)
        {
            var next = down < 0 || (up < sorted.Length && sorted[up] - median < median - sorted[down]) ? up++ : down--;
            (folded[rank], foldedOrder[rank]) = (Math.Abs(sorted[next] - median), order[next]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[][] CountRanks()
    {
        int[][] counts = [.. Enumerable.Range(0, Math.Min(chains, RankGroups)).Select(_ => new int[10])];
        for (var tenth = 0; tenth < 10; tenth++)
        {
            foreach (var index in order.AsSpan((int)(tenth * (long)order.Length / 10)..(int)((tenth + 1L) * order.Length / 10)))
            {
                counts[groupOf[index]][tenth]++;
            }
        }

        return counts;
    }
}
