using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Numerics;

/// <summary>Student's t distribution with scale 1.</summary>
internal readonly record struct Student(double Freedom)
{
    /// <summary>Levels are held this far from 0 and 1, within which the search for a quantile succeeds from 2 degrees of freedom up.</summary>
    private const double MostExtreme = 1e-6;

    public double Density(double value) => StudentT.PDF(0, 1, Freedom, value);

    public double Below(double value) => StudentT.CDF(0, 1, Freedom, value);

    public double Quantile(double level) => StudentT.InvCDF(0, 1, Freedom, Math.Clamp(level, MostExtreme, 1 - MostExtreme));

    /// <summary>The mean of the values below a point: −(ν + x²)/(ν − 1) times the density over the probability.</summary>
    public double MeanBelow(double value) => -(Freedom + (value * value)) / (Freedom - 1) * Density(value) / Below(value);
}
