using CoVaR.Gpu.Sampling;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Tests.Backends;

/// <summary>A regression drawn from its own prior, with the draw that made it.</summary>
/// <param name="Regression">The data and the prior.</param>
/// <param name="Parameters">The true coefficients, σ, then each s².</param>
/// <param name="Paths">The true d₀ at each date, then d₁.</param>
internal sealed record SimulatedRegression(Regression Regression, double[] Parameters, double[] Paths)
{
    /// <summary>A dynamic one lacks its fourth and fifth dates.</summary>
    public static SimulatedRegression Draw(Random random, int dates, int trends, double tau, int regressors = 2, bool estimatesVariances = true)
    {
        bool IsMissing(int date) => trends > 0 && date is 3 or 4;
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, dates).Select(date => IsMissing(date) ? 0 : value(date))];
        var loading = Column(_ => Normal.Sample(random, 0.3, 1));
        double[][] starts = [Column(_ => 1), Column(date => date), loading, Column(date => date * loading[date])];
        double[][] columns =
        [
            .. starts[..Math.Max(1, 2 * trends)],
            .. Enumerable.Range(0, regressors).Select(_ => Column(_ => Normal.Sample(random, 1, 1))),
        ];
        double[] means = [.. columns.Select((_, column) => column < 2 * trends ? 0 : 0.5)];
        double[] precisions = [.. columns.Select((_, column) => column < 2 * trends ? 4.0 : 1 + column)];
        var (sigmaPrior, statePrior) = (new InverseGammaPrior(4, 0.3), new InverseGammaPrior(4, 0.01));

        double[] coefficients = [.. means.Zip(precisions, (mean, precision) => Normal.Sample(random, mean, 1 / Math.Sqrt(precision)))];
        var sigma = InverseGamma.Sample(random, sigmaPrior.Shape, sigmaPrior.Scale);
        double[] variances = [.. Enumerable.Range(0, trends).Select(_ => InverseGamma.Sample(random, statePrior.Shape, statePrior.Scale))];
        double[] paths = [.. variances.SelectMany(variance => Trend(random, dates, variance))];
        double Quantile(int date) =>
            columns.Zip(coefficients, (column, coefficient) => column[date] * coefficient).Sum()
            + (trends > 0 ? paths[date] : 0)
            + (trends == 2 ? loading[date] * paths[dates + date] : 0);

        // An asymmetric Laplace error is a difference of two exponentials.
        double Error() => sigma * (Exponential.Sample(random, tau) - Exponential.Sample(random, 1 - tau));
        var regression = new Regression
        {
            Tau = tau,
            Response = [.. Enumerable.Range(0, dates).Select(date => IsMissing(date) ? double.NaN : Quantile(date) + Error())],
            Columns = columns,
            PriorMean = means,
            PriorPrecision = precisions,
            SigmaPrior = sigmaPrior,
            Trends = trends,
            StateVariances = estimatesVariances ? [.. variances.Select(_ => 0.003)] : variances,
            StatePrior = trends > 0 && estimatesVariances ? statePrior : null,
        };
        return new SimulatedRegression(regression, [.. coefficients, sigma, .. variances], paths);
    }

    private static IEnumerable<double> Trend(Random random, int dates, double variance)
    {
        var (level, slope) = (0.0, 0.0);
        for (var date = 0; date < dates; date++)
        {
            yield return level;
            var turn = Normal.Sample(random, 0, Math.Sqrt(variance));
            (level, slope) = (level + slope + Normal.Sample(random, turn / 2, Math.Sqrt(variance / 12)), slope + turn);
        }
    }
}
