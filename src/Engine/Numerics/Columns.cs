using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Numerics;

/// <summary>Element-by-element arithmetic that returns a new array. No result depends on the vector width.</summary>
internal static class Columns
{
    public static double[] Filled(int length, double value)
    {
        var filled = GC.AllocateUninitializedArray<double>(length);
        Array.Fill(filled, value);
        return filled;
    }

    /// <summary>The values at these places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Gather(double[] values, int[] places)
    {
        var gathered = GC.AllocateUninitializedArray<double>(places.Length);
        for (var index = 0; index < places.Length; index++)
        {
            gathered[index] = values[places[index]];
        }

        return gathered;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Times(double[] values, double factor)
    {
        var scaled = GC.AllocateUninitializedArray<double>(values.Length);
        for (var at = 0; at < values.Length; at += Octet.Size)
        {
            Octet.Store(scaled, at, Octet.Load(values, at) * factor);
        }

        return scaled;
    }

    public static double[] Times(double[] first, double[] second)
    {
        var products = GC.AllocateUninitializedArray<double>(first.Length);
        Vectors.Multiply(products, first, second);
        return products;
    }

    public static double[] Over(double[] numerators, double[] denominators)
    {
        var quotients = GC.AllocateUninitializedArray<double>(numerators.Length);
        Vectors.Divide(quotients, numerators, denominators);
        return quotients;
    }

    public static double Mean(double[] values) => Vectors.Moments(values).Mean;
}
