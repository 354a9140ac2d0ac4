using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CoVaR.Gpu.Numerics;

/// <summary>The map from a variable to (value − Origin)/Unit.</summary>
internal readonly record struct Scale(double Origin, double Unit)
{
    private const double Grid = 1L << 30;

    /// <summary>Leaves values exactly as they are.</summary>
    public static Scale None => new(0, 1);

    /// <summary>Centres on the mean and divides by the standard deviation.</summary>
    public static Scale Of(ReadOnlySpan<double> values)
    {
        var (mean, variance) = Vectors.Moments(values);
        return new Scale(mean, Math.Sqrt(variance));
    }

    /// <summary>
    /// A standardised value is rounded to 1e-9 of a standard deviation. That removes the last-bit differences between the
    /// same data in other units, which would otherwise grow into different chains.
    /// </summary>
    public double Apply(double value) => this == None ? value : Math.Round((value - Origin) / Unit * Grid) / Grid;

    /// <summary>Standardises the values in place, and returns them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Apply(double[] values)
    {
        if (this == None)
        {
            return values;
        }

        for (var at = 0; at < values.Length; at += Octet.Size)
        {
            var standardised = (Octet.Load(values, at) - Octet.Of(Origin)) / Unit;
            Octet.Store(values, at, Vector512.Round(standardised * Grid) * (1 / Grid));
        }

        return values;
    }
}
