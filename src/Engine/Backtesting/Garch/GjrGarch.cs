using System.Runtime.CompilerServices;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Backtesting.Garch;

/// <summary>
/// Glosten, Jagannathan and Runkle's GARCH(1, 1): with e = y − Mean, the next variance is
/// Omega + (Alpha + Gamma·1[e &lt; 0])·e² + Beta·variance.
/// </summary>
internal sealed record GjrGarch(double Mean, double Omega, double Alpha, double Gamma, double Beta, double FirstVariance)
{
    private const double MostPersistence = 0.9995;

    /// <summary>Fits returns by Gaussian quasi-likelihood, about their sample mean and starting from their sample variance.</summary>
    public static GjrGarch Fit(double[] returns)
    {
        var (mean, variance) = Vectors.Moments(returns);

        // The search runs over the long-run variance, the persistence, the part of that which is news, and the part of the news
        // that is losses. Any values of these give a positive, stationary variance.
        GjrGarch At(double[] point)
        {
            var persistence = MostPersistence * Search.Share(point[1]);
            var news = persistence * Search.Share(point[2]);
            var onGains = 2 * news * (1 - Search.Share(point[3]));
            var omega = variance * Math.Exp(point[0]) * (1 - persistence);
            return new GjrGarch(mean, omega, onGains, 2 * (news - onGains), persistence - news, variance);
        }

        return At(Search.Minimum(point => At(point).Deviance(returns), [0, 3.5, -2.3, 1]));
    }

    /// <summary>Each return's sd, from the earlier ones. A missing return ages the variance by its expected news.</summary>
    public double[] Volatilities(double[] returns)
    {
        var volatilities = new double[returns.Length];
        var variance = FirstVariance;
        for (var date = 0; date < returns.Length; date++)
        {
            volatilities[date] = Math.Sqrt(variance);
            variance = double.IsNaN(returns[date]) ? Omega + ((Alpha + (Gamma / 2) + Beta) * variance) : Next(variance, returns[date] - Mean);
        }

        return volatilities;
    }

    /// <summary>Σ log(variance) + e²/variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Deviance(double[] returns)
    {
        var variance = FirstVariance;
        var logs = new LogSum();
        var squares = 0.0;
        foreach (var value in returns)
        {
            var error = value - Mean;
            logs.Add(variance);
            squares += error * error / variance;
            variance = Next(variance, error);
        }

        return logs.Total + squares;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Next(double variance, double error)
    {
        var loss = double.MinNative(error, 0);
        return Omega + (Alpha * error * error) + (Gamma * loss * loss) + (Beta * variance);
    }
}
