using CoVaR.Gpu.Backtesting;
using CoVaR.Gpu.Numerics;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Tests.Backtesting;

public class DistressTests
{
    private const double Tau = 0.1;
    private const double Rho = 0.6;
    private const int Runs = 600;

    private static readonly double TrueVar = Normal.InvCDF(0, 1, Tau);
    private static readonly double TrueCovar = new BivariateStudent(1000, Tau, Tau).Quantile(Rho);

    /// <summary>Four sds of a share of 5% over the runs.</summary>
    private static readonly double Tolerance = 4 * Math.Sqrt(0.05 * 0.95 / Runs);

    [Fact]
    public void The_calibration_test_has_its_size_and_sees_a_fault_in_either_forecast()
    {
        double Rejected(double valueAtRisk, double covar) =>
            Share(random => Distress.CalibrationP(Forecast(Returns(random), _ => valueAtRisk, _ => covar)) < 0.05);
        Assert.Equal(0.05, Rejected(TrueVar, TrueCovar), Tolerance);
        Assert.InRange(Rejected(0.8 * TrueVar, TrueCovar), 0.9, 1);
        Assert.InRange(Rejected(TrueVar, 0.7 * TrueCovar), 0.9, 1);
    }

    [Fact]
    public void The_comparison_has_its_size_and_is_one_sided_in_covar()
    {
        // Both forecasters are equally noisy about VaR, and their CoVaRs are off by the shares given.
        double Rejected(double own, double other) =>
            Share(random =>
            {
                var returns = Returns(random);
                JointForecast[] Noisy(double share) => Forecast(returns, _ => Normal.Sample(random, TrueVar, 0.1), _ => Normal.Sample(random, share * TrueCovar, 0.2));
                return Distress.Compare(Noisy(own), Noisy(other))!.Value.PValue < 0.05;
            });
        Assert.Equal(0.05, Rejected(1, 1), Tolerance);
        Assert.InRange(Rejected(1, 0.5), 0.9, 1);
        Assert.InRange(Rejected(0.5, 1), 0, 0.05);
    }

    [Fact]
    public void The_binomial_p_value_counts_half_of_the_observed_count()
    {
        Assert.Equal(2 * (3 * 0.25 * 0.5 / 2 + 0.125), Distress.BinomialP(2, 3, 0.5), 1e-12);
        Assert.Equal(Math.Pow(0.95, 100), Distress.BinomialP(0, 100, 0.05), 1e-12);
    }

    private static double Share(Func<Random, bool> rejects) => Enumerable.Range(0, Runs).Average(seed => rejects(new Random(seed)) ? 1.0 : 0);

    private static (double Own, double System)[] Returns(Random random) =>
        [.. Enumerable.Range(0, 1500).Select(_ => Normal.Sample(random, 0, 1)).Select(own => (own, Normal.Sample(random, Rho * own, 0.8)))];

    private static JointForecast[] Forecast((double Own, double System)[] returns, Func<int, double> valueAtRisk, Func<int, double> covar) =>
        [
            .. returns.Select((pair, day) =>
                new JointForecast(new(DateOnly.FromDayNumber(day), valueAtRisk(day), pair.Own), new(DateOnly.FromDayNumber(day), covar(day), pair.System), Tau)
            ),
        ];
}
