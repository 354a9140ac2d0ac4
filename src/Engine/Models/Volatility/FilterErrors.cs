using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>
/// What the filters leave unknown. They see volatility and correlation only through past returns, so each errs by more than any
/// coefficient does, and the error passes in a few weeks. The sizes were set on simulated markets (docs/validation.md).
/// </summary>
internal sealed class FilterErrors(Clock clock)
{
    /// <summary>The correlation of a filter's errors on consecutive days.</summary>
    private const double DailyPersistence = 0.95;

    /// <summary>The sd of an error that no number of dates averages away, as a share of a quantile.</summary>
    private const double LastingSd = 0.02;

    private static readonly UnseenError Lasting = new("lasting", Persistence: 1);

    /// <summary>The sd of a volatility's error, as a share of it.</summary>
    private double VolatilitySd => clock.RunsOnDays ? 0.17 : 0.195;

    private double Persistence => Math.Pow(DailyPersistence, clock.DaysPerPeriod);

    /// <summary>The sd of the error in atanh ρ, so that ρ's own is this times 1 − ρ².</summary>
    public double CorrelationSd => clock.RunsOnDays ? 0.12 : 0.14;

    public UnseenError Correlation => new("correlation", Persistence);

    /// <summary>A quantity in proportion to the institution's volatility.</summary>
    public Quantity OfInstitution(Quantity value) => InProportion(value, new UnseenError("institution", Persistence));

    /// <summary>A quantity in proportion to the system's volatility.</summary>
    public Quantity OfSystem(Quantity value) => InProportion(value, new UnseenError("system", Persistence, IsShared: true));

    /// <summary>A quantity in proportion to the ratio of the two volatilities, whose errors are partly one.</summary>
    public Quantity OfRatio(Quantity value) => value.Blurred(1.25 * VolatilitySd * value, new UnseenError("ratio", Persistence));

    private Quantity InProportion(Quantity value, UnseenError error) => value.Blurred(VolatilitySd * value, error).Blurred(LastingSd * value, Lasting);
}
