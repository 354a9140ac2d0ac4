using CoVaR.Gpu.Numerics;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Backtesting;

/// <summary>One forecaster's forecasts of the institution's VaR and of the system's quantile, for the same date.</summary>
internal readonly record struct JointForecast(QuantileForecast Institution, QuantileForecast System, double Tau)
{
    /// <summary>Whether the institution breached its VaR: downwards, or upwards for a level above 0.5.</summary>
    public bool IsDistress => Institution.Realised < Institution.Forecast == Tau <= 0.5;

    public bool IsHit => System.Realised < System.Forecast;

    public double VarScore => CheckLoss.Of(Institution.Realised - Institution.Forecast, Tau);

    /// <summary>The system's check loss, counted on dates of distress alone.</summary>
    public double CovarScore => IsDistress ? CheckLoss.Of(System.Realised - System.Forecast, Tau) : 0;

    public static JointForecast[] Pair(BacktestSeries valueAtRisk, BacktestSeries system) =>
        [.. valueAtRisk.Forecasts.Join(system.Forecasts, own => own.Date, own => own.Date, (first, second) => new JointForecast(first, second, system.Tau))];
}

/// <summary>Tests of the system's quantile on the dates that CoVaR is about.</summary>
internal static class Distress
{
    private const int FewestDates = 10;

    /// <summary>The two-sided binomial p-value of some hits, with half of the observed count's own probability in each tail.</summary>
    public static double BinomialP(int hits, int dates, double tau)
    {
        var below = Binomial.CDF(tau, dates, hits) - (Binomial.PMF(tau, dates, hits) / 2);
        return Math.Clamp(2 * Math.Min(below, 1 - below), 0, 1);
    }

    /// <summary>
    /// Fissler and Hoga's calibration test. With I for distress, of probability p, the pair (I − p, I·(hit − τ)) has mean 0 and the
    /// known covariance diag(p(1 − p), p·τ(1 − τ)). An estimated covariance would reject correct forecasts twice as often.
    /// </summary>
    public static double? CalibrationP(JointForecast[] forecasts)
    {
        if (forecasts.Length < FewestDates)
        {
            return null;
        }

        var tau = forecasts[0].Tau;
        var chance = Math.Min(tau, 1 - tau);
        var distress = Array.FindAll(forecasts, forecast => forecast.IsDistress);
        var excessDistress = distress.Length - (chance * forecasts.Length);
        var excessHits = distress.Count(forecast => forecast.IsHit) - (tau * distress.Length);
        var statistic = (Math.Pow(excessDistress, 2) / (chance * (1 - chance))) + (Math.Pow(excessHits, 2) / (chance * tau * (1 - tau)));
        return Math.Exp(-statistic / forecasts.Length / 2);
    }

    /// <summary>
    /// Fissler and Hoga's comparison, in which VaR decides first and CoVaR only where the VaR scores cannot be told apart. With d the
    /// mean of the other's two scores less one's own and Ω their long-run covariance, u = (d₁, max(d₂, d₁·Ω₁₂/Ω₁₁)) and S = n·u'Ω⁻¹u.
    /// Under the null S is χ² with 1 or 2 degrees of freedom, with equal chance. Null if the scores never differ.
    /// </summary>
    public static TestResult? Compare(JointForecast[] own, JointForecast[] other)
    {
        var both = own.Join(other, first => first.System.Date, second => second.System.Date, (first, second) => (Own: first, Other: second)).ToList();
        if (both.Count < FewestDates)
        {
            return null;
        }

        double[] varGains = [.. both.Select(date => date.Other.VarScore - date.Own.VarScore)];
        double[] covarGains = [.. both.Select(date => date.Other.CovarScore - date.Own.CovarScore)];
        var (ofVar, cross, ofCovar) = LongRunVariance.OfPair(varGains, covarGains);

        // S is the square of VaR's standardised gain, plus that of any gain in CoVaR beyond what VaR's predicts.
        var unexplained = ofCovar - (cross * cross / ofVar);
        var beyond = Math.Max(0, covarGains.Sum() - (varGains.Sum() * cross / ofVar));
        var statistic = (Math.Pow(varGains.Sum(), 2) / ofVar) + (beyond * beyond / unexplained);
        return ofVar > 0 && unexplained > 0
            ? new TestResult(statistic, (1 - ChiSquared.CDF(1, statistic) + Math.Exp(-statistic / 2)) / 2)
            : null;
    }
}
