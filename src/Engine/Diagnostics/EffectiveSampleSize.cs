using System.Numerics;
using System.Runtime.CompilerServices;
using CoVaR.Gpu.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace CoVaR.Gpu.Diagnostics;

/// <summary>Effective sample size and R-hat of equally long chains stored one after another, as in Vehtari and others (2021).</summary>
internal static class EffectiveSampleSize
{
    /// <summary>Lags are summed one by one, since few are usually needed. Past this many, a Fourier transform gives the rest.</summary>
    private const int DirectLags = 512;

    /// <summary>√(1 + between/within − 1/n) for chains of n draws; NaN if every chain is constant.</summary>
    public static double Rhat(ReadOnlySpan<double> draws, int chains)
    {
        var length = draws.Length / chains;
        var (means, within) = ChainMoments(draws, chains);
        return Rhat(within, Vectors.Moments(means).Variance, length);
    }

    /// <summary>The same, from the mean of the chains' variances and the variance of their means.</summary>
    public static double Rhat(double within, double between, int length) =>
        within > 0 ? Math.Sqrt((between / within) + ((length - 1.0) / length)) : double.NaN;

    /// <summary>By Geyer's initial monotone sequence of autocorrelations; NaN for fewer than three draws a chain, or constant draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double FromAutocorrelation(ReadOnlySpan<double> draws, int chains, double[] scratch)
    {
        var length = draws.Length / chains;
        var (means, within) = ChainMoments(draws, chains);
        var total = (within * (length - 1) / length) + Vectors.Moments(means).Variance;
        if (length < 3 || !(total > 0))
        {
            return double.NaN;
        }

        for (var chain = 0; chain < chains; chain++)
        {
            Vectors.Shift(scratch.AsSpan(chain * length, length), draws[(chain * length)..], -means[chain]);
        }

        double[]? transformed = null;
        double Correlation(int lag)
        {
            var products =
                lag < DirectLags ? LaggedProducts(scratch, chains, length, lag) : (transformed ??= AllLaggedProducts(scratch, chains, length))[lag];
            return 1 - ((within - (products / (chains * length))) / total);
        }

        var (even, odd, last) = (1.0, Correlation(1), 0);
        var (sum, ceiling) = (0.0, double.PositiveInfinity);
        while (last < length - 5 && even + odd > 0)
        {
            ceiling = Math.Min(ceiling, even + odd);
            sum += ceiling;
            last += 2;
            (even, odd) = (Correlation(last), Correlation(last + 1));
        }

        var time = last == 0 ? 2 : (2 * sum) - 1 + (even > 0 || even + odd >= 0 ? even : 0);
        return Capped(draws.Length, time);
    }

    /// <summary>
    /// From the spread of the chains' means, which needs no autocorrelations and so holds for many short chains, down to
    /// one draw each. NaN for constant draws.
    /// </summary>
    public static double FromChainMeans(ReadOnlySpan<double> draws, int chains)
    {
        var total = Vectors.Moments(draws).Variance;
        var ofMeans = Vectors.Moments(ChainMoments(draws, chains).Means).Variance;
        return total > 0 ? Capped(draws.Length, draws.Length / chains * ofMeans / total) : double.NaN;
    }

    /// <summary>Each chain's mean, and the mean of the chains' variances.</summary>
    public static (double[] Means, double Within) ChainMoments(ReadOnlySpan<double> draws, int chains)
    {
        var length = draws.Length / chains;
        var (means, within) = (new double[chains], 0.0);
        for (var chain = 0; chain < chains; chain++)
        {
            (means[chain], var variance) = Vectors.Moments(draws.Slice(chain * length, length));
            within += variance / chains;
        }

        return (means, within);
    }

    /// <summary>The sample size for an autocorrelation time, which is held above what chance could give.</summary>
    public static double Capped(int draws, double autocorrelationTime) => draws / Math.Max(autocorrelationTime, 1 / Math.Log10(draws));

    private static double LaggedProducts(double[] centred, int chains, int length, int lag)
    {
        var sum = 0.0;
        for (var chain = 0; chain < chains; chain++)
        {
            sum += Vectors.Dot(centred.AsSpan((chain * length) + lag, length - lag), centred.AsSpan(chain * length));
        }

        return sum;
    }

    private static double[] AllLaggedProducts(double[] centred, int chains, int length)
    {
        var sums = new double[length];
        for (var chain = 0; chain < chains; chain++)
        {
            var padded = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * length))];
            for (var draw = 0; draw < length; draw++)
            {
                padded[draw] = centred[(chain * length) + draw];
            }

            Fourier.Forward(padded, FourierOptions.Matlab);
            var power = Array.ConvertAll(padded, value => value * Complex.Conjugate(value));
            Fourier.Inverse(power, FourierOptions.Matlab);
            for (var lag = 0; lag < length; lag++)
            {
                sums[lag] += power[lag].Real;
            }
        }

        return sums;
    }
}
