using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Diagnostics;

/// <summary>
/// The mean, sd and HPD interval of one quantity's draws after another. The interval is the shortest span of round(0.95·n)
/// gaps between sorted draws. That needs only the lowest and highest 5%, so only the draws beyond a cut are sorted.
/// </summary>
internal sealed class DrawSummariser
{
    /// <summary>How far inside the last quantity's 5% point to cut, in sds. Neighbouring dates have much the same shape.</summary>
    private const double Margin = 0.08;

    /// <summary>For each four-bit mask, the shuffle that moves the chosen doubles to the front.</summary>
    private static readonly Vector256<int>[] Compress = [.. Enumerable.Range(0, 16).Select(Compression)];

    private readonly BucketSort sort = new();
    private double[] tail = [],
        lowest = [],
        highest = [];
    private int[] order = [];
    private double lowCut = 1.5,
        highCut = 1.5;

    /// <summary>The draws at each end that an interval may end on.</summary>
    public static int TailOf(int draws) => draws - Math.Min(draws - 1, (int)Math.Round(0.95 * draws));

    /// <exception cref="ArithmeticException">A draw is not finite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Estimate Summarise(ReadOnlySpan<double> draws, double map)
    {
        var (mean, variance) = Vectors.Moments(draws);
        if (!double.IsFinite(mean + variance + map))
        {
            throw new ArithmeticException("a draw overflowed");
        }

        var sd = Math.Sqrt(variance);
        if (tail.Length < draws.Length + 4)
        {
            (tail, lowest, highest, order) = (
                new double[draws.Length + 4],
                new double[draws.Length],
                new double[draws.Length],
                new int[draws.Length]
            );
        }

        var candidates = TailOf(draws.Length);
        lowCut = SortTail(draws, 1, mean, sd, lowCut, candidates, lowest);
        highCut = SortTail(draws, -1, mean, sd, highCut, candidates, highest);
        var best = new Interval(lowest[0], -highest[candidates - 1]);
        for (var first = 1; first < candidates; first++)
        {
            var upper = -highest[candidates - 1 - first];
            best = upper - lowest[first] < best.Upper - best.Lower ? new Interval(lowest[first], upper) : best;
        }

        return new Estimate
        {
            Map = map,
            Mean = mean,
            Sd = sd,
            Hpd = best,
        };
    }

    private static Vector256<int> Compression(int mask) =>
        Vector256.Create([.. Enumerable.Range(0, 4).OrderBy(lane => ~(mask >> lane) & 1).SelectMany(lane => new[] { 2 * lane, (2 * lane) + 1 })]);

    /// <summary>Sorts at least the <paramref name="needed"/> lowest of sign·draws, and returns the cut to try next time.</summary>
    private double SortTail(ReadOnlySpan<double> draws, double sign, double mean, double sd, double cut, int needed, double[] sorted)
    {
        var found = Select(draws, sign, (sign * mean) - (cut * sd));
        found = found >= needed ? found : Select(draws, sign, (sign * mean) - ((cut - 0.4) * sd));
        found = found >= needed ? found : Select(draws, sign, double.PositiveInfinity);
        sort.Sort(tail.AsSpan(0, found), sorted, order);
        return sd > 0 ? (((sign * mean) - sorted[needed - 1]) / sd) - Margin : cut;
    }

    /// <summary>Copies each sign·draw below the limit to the tail buffer, without branching, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Select(ReadOnlySpan<double> draws, double sign, double limit)
    {
        var quads = MemoryMarshal.Cast<double, Vector256<double>>(draws);
        var (shuffles, found) = (Compress, 0);
        ref var target = ref tail[0];
        foreach (var quad in quads)
        {
            var values = quad * sign;
            var mask = Vector256.LessThan(values, Vector256.Create(limit)).ExtractMostSignificantBits();
            Vector256.ShuffleNative(values.AsInt32(), shuffles[mask]).AsDouble().StoreUnsafe(ref target, (nuint)found);
            found += BitOperations.PopCount(mask);
        }

        foreach (var draw in draws[(4 * quads.Length)..])
        {
            tail[found] = sign * draw;
            found += sign * draw < limit ? 1 : 0;
        }

        return found;
    }
}
