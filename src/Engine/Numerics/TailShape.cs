using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Numerics;

/// <summary>
/// A smooth account of a sample's distribution: half a Student's t on each side of the median, with a scale and a tail weight of
/// its own. Every point on a side informs its tail, so a quantile or a density far out is much steadier than the few points
/// there could make it. Values tied at the median, such as the returns of days without trades, stay an atom.
/// </summary>
internal sealed class TailShape
{
    private readonly double[] values;
    private readonly Lazy<Side> lower;
    private readonly Lazy<Side> upper;

    /// <summary>The depths found so far, by level. Each takes a search, and a fit asks for the same few many times.</summary>
    private readonly Dictionary<double, double> depths = [];

    /// <summary>Takes values that are not all equal.</summary>
    public TailShape(double[] values)
    {
        this.values = values;
        using var scratch = Scratch.Of(values.Length);
        var shuffled = scratch.Take();
        values.CopyTo(shuffled, 0);
        Median = ArrayStatistics.MedianInplace(shuffled);
        lower = new(() => SideOf(-1));
        upper = new(() => SideOf(1));
    }

    public double Median { get; }

    /// <summary>Roughly the sd of either side's 1/ν. With the scale unknown, an observation carries an information of about 1.3.</summary>
    public double TailWeightSd => 1 / Math.Sqrt((1 / (Side.PriorSpread * Side.PriorSpread)) + (1.3 * values.Length / 2));

    /// <summary>The degrees of freedom of the tail that holds this level.</summary>
    public double Freedom(double level) => SideAt(level).Law.Freedom;

    /// <summary>The scale of the tail that holds this level.</summary>
    public double Scale(double level) => SideAt(level).Scale;

    public double Quantile(double level) => Median + (Direction(level) * SideAt(level).Scale * Depth(level));

    /// <summary>A quantile's distance from the median, as a yardstick for priors. Near the median it stays at half a scale.</summary>
    public double Reach(double level) => SideAt(level).Scale * Math.Max(0.5, Depth(level));

    /// <summary>The density at a quantile.</summary>
    public double Density(double level)
    {
        double On(Side side) => 2 * side.Share * side.Law.Density(Depth(level)) / side.Scale;
        return level == 0.5 ? (On(lower.Value) + On(upper.Value)) / 2 : On(SideAt(level));
    }

    /// <summary>The mean of the values beyond a quantile: below it, or above it for a level over 0.5.</summary>
    public double MeanBeyond(double level) => Median - (Direction(level) * SideAt(level).Scale * SideAt(level).Law.MeanBelow(-Depth(level)));

    private static int Direction(double level) => level > 0.5 ? 1 : -1;

    private Side SideAt(double level) => (level > 0.5 ? upper : lower).Value;

    /// <summary>How many scales a quantile lies from the median.</summary>
    private double Depth(double level)
    {
        lock (depths)
        {
            if (!depths.TryGetValue(level, out var depth))
            {
                var side = SideAt(level);
                var beyond = Math.Min(level, 1 - level) / (2 * side.Share);
                depth = depths[level] = beyond >= 0.5 ? 0 : -side.Law.Quantile(beyond);
            }

            return depth;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Side SideOf(int direction)
    {
        // Each square is written and only some are kept, since the processor could not predict a branch on the side.
        using var scratch = Scratch.Of(values.Length);
        var squares = scratch.Take();
        var count = 0;
        foreach (var value in values)
        {
            var distance = direction * (value - Median);
            squares[count] = distance * distance;
            count += distance > 0 ? 1 : 0;
        }

        // A side with no value at all borrows its scale from the whole sample.
        return count == 0
            ? new Side(0.5 / values.Length, Math.Sqrt(Vectors.Moments(values).Variance), new Student(5))
            : Side.Fitted(squares.AsSpan(0, count), (double)count / values.Length);
    }

    /// <summary>The share of the sample on one side, and the t that its distances from the median follow.</summary>
    private sealed record Side(double Share, double Scale, Student Law)
    {
        /// <summary>The normal prior of 1/ν. It spans the normal to a t with 2.5 degrees of freedom, as returns do.</summary>
        private const double PriorWeight = 0.18;

        public const double PriorSpread = 0.12;

        /// <summary>The values of 1/ν tried, from 0.01 in steps of 0.06.</summary>
        private const int Candidates = 9;

        /// <summary>1/ν is its posterior mean over the candidates, each at its best scale.</summary>
        public static Side Fitted(ReadOnlySpan<double> squares, double share)
        {
            var tailWeights = new double[Candidates];
            var scores = new double[Candidates];
            var variance = Vectors.Sum(squares) / squares.Length;
            for (var index = 0; index < Candidates; index++)
            {
                var tailWeight = tailWeights[index] = 0.01 + (0.06 * index);
                variance = BestSquaredScale(squares, 1 / tailWeight, variance);
                scores[index] = LogLikelihood(squares, 1 / tailWeight, variance) - (Math.Pow((tailWeight - PriorWeight) / PriorSpread, 2) / 2);
            }

            var best = scores.Max();
            var odds = Array.ConvertAll(scores, score => Math.Exp(score - best));
            var freedom = odds.Sum() / Vectors.Dot(odds, tailWeights);
            return new Side(share, Math.Sqrt(BestSquaredScale(squares, freedom, variance)), new Student(freedom));
        }

        /// <summary>Solves mean((ν + 1)·x²/(ν·s² + x²)) = 1 for s², by Newton's method on its logarithm.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static double BestSquaredScale(ReadOnlySpan<double> squares, double freedom, double variance)
        {
            for (var iteration = 0; iteration < 50; iteration++)
            {
                var sums = Vector512<double>.Zero;
                var slopes = Vector512<double>.Zero;
                for (var at = 0; at < squares.Length; at += Octet.Size)
                {
                    var square = Octet.Load(squares, at);
                    var part = square / (Octet.Of(freedom * variance) + square);
                    sums += part;
                    slopes += part * (Octet.Of(1) - part);
                }

                var step = Math.Clamp((Vector512.Sum(sums) - (squares.Length / (freedom + 1))) / Vector512.Sum(slopes), -1, 1);
                variance *= Math.Exp(step);
                if (Math.Abs(step) < 0.02)
                {
                    break;
                }
            }

            return variance;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static double LogLikelihood(ReadOnlySpan<double> squares, double freedom, double variance)
        {
            var inverse = 1 / (freedom * variance);
            var logs = Vector512<double>.Zero;
            for (var at = 0; at < squares.Length; at += Octet.Size)
            {
                logs += Vector512.Log(Octet.Of(1) + (Octet.Load(squares, at) * inverse));
            }

            var constant = SpecialFunctions.GammaLn((freedom + 1) / 2) - SpecialFunctions.GammaLn(freedom / 2) + (Math.Log(inverse) / 2);
            return (squares.Length * constant) - ((freedom + 1) / 2 * Vector512.Sum(logs));
        }
    }
}
