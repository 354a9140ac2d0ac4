using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Numerics;

/// <summary>Student's t distribution with scale 1.</summary>
internal readonly record struct Student(double Freedom)
{
    /// <summary>Levels are held this far from 0 and 1.</summary>
    private const double MostExtreme = 1e-6;

    /// <summary>Two or three suffice.</summary>
    private const int MostIterations = 50;

    public double Density(double value) => StudentT.PDF(0, 1, Freedom, value);

    public double Below(double value) => StudentT.CDF(0, 1, Freedom, value);

    /// <summary>By Newton's method on log(tail) against asinh(x), a curve that is nearly straight however heavy the tail.</summary>
    public double Quantile(double level)
    {
        var tail = Math.Max(Math.Min(level, 1 - level), MostExtreme);
        var z = Normal.InvCDF(0, 1, tail);

        // The start is Cornish and Fisher's expansion, to 1/ν².
        var square = z * z;
        var value = z * (1 + ((square + 1) / (4 * Freedom)) + (((5 * square * square) + (16 * square) + 3) / (96 * Freedom * Freedom)));
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var below = Below(value);
            var step = Math.Log(tail / below) * below / (Density(value) * Math.Sqrt(1 + (value * value)));
            value = Math.Sinh(Math.Asinh(value) + step);
            if (Math.Abs(step) < 1e-6)
            {
                break;
            }
        }

        return level > 0.5 ? -value : value;
    }

    /// <summary>The mean of the values below a point: −(ν + x²)/(ν − 1) times the density over the probability.</summary>
    public double MeanBelow(double value) => -(Freedom + (value * value)) / (Freedom - 1) * Density(value) / Below(value);
}
