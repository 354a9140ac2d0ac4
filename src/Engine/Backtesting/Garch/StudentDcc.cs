using System.Runtime.CompilerServices;
using CoVaR.Gpu.Numerics;
using MathNet.Numerics;

namespace CoVaR.Gpu.Backtesting.Garch;

/// <summary>A symmetric 2 × 2 matrix of second moments.</summary>
internal readonly record struct Moments(double First, double Cross, double Second)
{
    public double Correlation => Math.Clamp(Cross / Math.Sqrt(First * Second), -0.999, 0.999);
}

/// <summary>
/// Engle's dynamic conditional correlation for two standardised returns z, which are bivariate t with unit variances:
/// the next Q is (1 − News − Memory)·LongRun + News·zz' + Memory·Q.
/// </summary>
internal sealed record StudentDcc(double News, double Memory, double Freedom, Moments LongRun)
{
    /// <summary>The scale of a t with unit variance.</summary>
    public double Scale => Math.Sqrt((Freedom - 2) / Freedom);

    /// <summary>Fits pairs with no missing value by maximum likelihood, with LongRun at their sample moments.</summary>
    public static StudentDcc Fit(double[] first, double[] second)
    {
        var count = first.Length;
        var longRun = new Moments(Vectors.Dot(first, first) / count, Vectors.Dot(first, second) / count, Vectors.Dot(second, second) / count);
        StudentDcc At(double[] point)
        {
            var persistence = 0.9995 * Search.Share(point[0]);
            var news = persistence * Search.Share(point[1]);
            return new StudentDcc(news, persistence - news, 2.1 + (200 * Search.Share(point[2])), longRun);
        }

        return At(Search.Minimum(point => At(point).Deviance(first, second), [3.5, -3.5, -3.7]));
    }

    /// <summary>Each date's correlation, from the earlier pairs.</summary>
    public double[] Correlations(double[] first, double[] second)
    {
        var correlations = new double[first.Length];
        var moments = LongRun;
        for (var date = 0; date < first.Length; date++)
        {
            correlations[date] = moments.Correlation;
            moments = double.IsNaN(first[date] + second[date]) ? moments : Next(moments, first[date], second[date]);
        }

        return correlations;
    }

    /// <summary>−2 × the log likelihood. A pair's density is ν/(2π(ν − 2)√(1 − ρ²)) · (1 + z'R⁻¹z/(ν − 2))^(−(ν + 2)/2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Deviance(double[] first, double[] second)
    {
        var moments = LongRun;
        var determinants = new LogSum();
        var distances = new LogSum();
        for (var date = 0; date < first.Length; date++)
        {
            var rho = moments.Correlation;
            var x = first[date];
            var y = second[date];
            determinants.Add(1 - (rho * rho));
            distances.Add(1 + (((x * x) - (2 * rho * x * y) + (y * y)) / ((1 - (rho * rho)) * (Freedom - 2))));
            moments = Next(moments, x, y);
        }

        return determinants.Total + ((Freedom + 2) * distances.Total) - (2 * first.Length * Math.Log(Freedom / (Constants.Pi2 * (Freedom - 2))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Moments Next(Moments moments, double x, double y)
    {
        var anchor = 1 - News - Memory;
        return new Moments(
            (anchor * LongRun.First) + (News * x * x) + (Memory * moments.First),
            (anchor * LongRun.Cross) + (News * x * y) + (Memory * moments.Cross),
            (anchor * LongRun.Second) + (News * y * y) + (Memory * moments.Second)
        );
    }
}
