using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Numerics;

/// <summary>A sum of logarithms of values between 1e-150 and 1e150. It multiplies them, and takes a logarithm only before the product overflows.</summary>
internal struct LogSum()
{
    private double product = 1;
    private double sum;

    public readonly double Total => sum + Math.Log(product);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        product *= value;
        if (product is > 1e150 or < 1e-150)
        {
            sum += Math.Log(product);
            product = 1;
        }
    }
}
