using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>
/// The means in the tails, from the returns over their expected sizes, z = y/h, in the manner of Brownlees and Engle. The institution's
/// z_j is κ·ρ·z_k plus a residual ξ, where κ is the ratio of their sds and ρ the moving correlation. ρ is shifted so that its average
/// is that of the panel's own periods, which is higher than the days' where markets close at different hours.
/// </summary>
internal sealed class JointTails : IJointTails
{
    /// <summary>The mean of ξ in distress is taken over at least this share of the dates, since the far tail alone has too few.</summary>
    private const double LeastShare = 0.15;

    /// <summary>Fat tails make a sample correlation vary by about this much more than normal theory says.</summary>
    private const double FatTails = 1.4;

    private const int ShortfallSeed = 1;
    private const int DistressSeed = 2;
    private const int BetaSeed = 3;

    private readonly FilterErrors errors;
    private readonly Func<Quantity, Quantity> spread;
    private readonly Lazy<TailShape> residuals;
    private readonly double level;
    private readonly int observations;

    // At the observed rows: z_j, z_k and ρ.
    private readonly double[] own;
    private readonly double[] system;
    private readonly double[] observedCorrelation;

    // At the rows asked for: h_j, h_k and ρ.
    private readonly double[] ownSize;
    private readonly double[] systemSize;
    private readonly double[] correlation;

    private readonly double sdRatio;
    private readonly double averageCorrelation;

    /// <param name="design">The <c>covar</c> fit.</param>
    /// <param name="filters">Its filters.</param>
    /// <param name="at">The rows asked for.</param>
    /// <param name="spread">r·G at those rows, given the institution's return.</param>
    /// <param name="residuals">The observed rows' residuals from the fitted quantile, over r·G.</param>
    public JointTails(FitDesign design, Filters filters, int[] at, Func<Quantity, Quantity> spread, Func<double[]> residuals)
    {
        this.spread = spread;
        this.residuals = new(() => new TailShape(residuals()));
        errors = new FilterErrors(filters.Clock);
        level = design.Fit.Level;
        observations = design.Rows.Length;
        own = filters.Institution!.Surprises(design.Fit.Institution!, design.Rows);
        system = filters.System!.Surprises(design.Fit.System!, design.Rows);
        ownSize = Columns.Gather(filters.Institution.Size, at);
        systemSize = Columns.Gather(filters.System.Size, at);

        var boundedOwn = Outliers.Bounded(own);
        var boundedSystem = Outliers.Bounded(system);
        sdRatio = Math.Sqrt(Vectors.Dot(boundedOwn, boundedOwn) / Vectors.Dot(boundedSystem, boundedSystem));
        averageCorrelation = Vectors.Dot(boundedOwn, boundedSystem) / Vectors.Dot(boundedSystem, boundedSystem) / sdRatio;
        var filtered = filters.Together!.Correlation;
        var shift = averageCorrelation - Columns.Mean(Columns.Gather(filtered, design.Rows));
        double[] Shifted(int[] rows) => Array.ConvertAll(rows, row => Math.Clamp(filtered[row] + shift, -1, 1));
        observedCorrelation = Shifted(design.Rows);
        correlation = Shifted(at);
    }

    /// <summary>h_j·(κ·ρ·E[z_k | distress] + √(1 − ρ²)·E[ξ/√(1 − ρ²) | distress]).</summary>
    public Quantity InstitutionMeanInDistress
    {
        get
        {
            var shape = new TailShape(system);
            var depth = shape.MeanBeyond(level);
            var (mean, variance, count) = ResidualInDistress();
            var depthSd = TailMeanSd(shape);
            double[] values = [.. correlation.Select(rho => (sdRatio * rho * depth) + (Unexplained(rho) * mean))];
            double[] sds = [.. correlation.Select(rho => double.Hypot(sdRatio * rho * depthSd, FatTails * Unexplained(rho) * Math.Sqrt(variance / count)))];
            var scaled = Statistic.Of(DistressSeed, values, sds).Blurred(CorrelationErrors(sdRatio * depth), errors.Correlation);
            return errors.OfInstitution(ownSize * scaled);
        }
    }

    /// <summary>κ·ρ·h_j/h_k.</summary>
    public Quantity InstitutionBeta
    {
        get
        {
            var sd = FatTails * sdRatio * Unexplained(averageCorrelation) / Math.Sqrt(observations);
            var slope = Statistic.Of(BetaSeed, Columns.Times(correlation, sdRatio), Columns.Filled(correlation.Length, sd));
            return errors.OfRatio(Columns.Over(ownSize, systemSize) * slope.Blurred(CorrelationErrors(sdRatio), errors.Correlation));
        }
    }

    public Quantity Shortfall(Quantity institutionReturn)
    {
        var shape = residuals.Value;
        var excess = Columns.Filled(ownSize.Length, shape.MeanBeyond(level) - shape.Quantile(level));
        var sd = Columns.Filled(ownSize.Length, 0.7 * TailMeanSd(shape));
        return errors.OfSystem(spread(institutionReturn) * Statistic.Of(ShortfallSeed, excess, sd));
    }

    private static double Unexplained(double rho) => Math.Sqrt(Math.Max(0.01, 1 - (rho * rho)));

    private double[] CorrelationErrors(double factor) => Array.ConvertAll(correlation, rho => factor * errors.CorrelationSd * (1 - (rho * rho)));

    /// <summary>The sd of a tail's mean. Beyond the quantile the excess is near exponential, which gives √(2/(nτ)) times the mean excess.</summary>
    private double TailMeanSd(TailShape shape) =>
        Math.Abs(shape.MeanBeyond(level) - shape.Quantile(level)) * Math.Sqrt(2 / (observations * Math.Min(level, 1 - level)));

    private (double Mean, double Variance, int Count) ResidualInDistress()
    {
        var side = level > 0.5 ? -1 : 1;
        var count = (int)Math.Ceiling(observations * Math.Max(LeastShare, Math.Min(level, 1 - level)));
        double ResidualAt(int index) => (own[index] - (sdRatio * observedCorrelation[index] * system[index])) / Unexplained(observedCorrelation[index]);
        double[] inDistress = [.. Enumerable.Range(0, observations).OrderBy(index => side * system[index]).Take(count).Select(ResidualAt)];
        var (mean, variance) = Vectors.Moments(Outliers.Bounded(inDistress));
        return (mean, variance, count);
    }
}
