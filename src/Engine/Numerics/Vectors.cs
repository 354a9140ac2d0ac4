using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CoVaR.Gpu.Numerics;

/// <summary>
/// Vectorised loops over arrays. Sums run in one fixed order, whatever the array's address or the machine's vector width,
/// which a general library does not promise and byte-identical results need.
/// </summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var a = Quads(first);
        var b = Quads(second[..first.Length]);
        Vector256<double> sum0 = default,
            sum1 = default,
            sum2 = default,
            sum3 = default;
        var quad = 0;
        for (; quad + 3 < a.Length; quad += 4)
        {
            sum0 = Vector256.MultiplyAddEstimate(a[quad], b[quad], sum0);
            sum1 = Vector256.MultiplyAddEstimate(a[quad + 1], b[quad + 1], sum1);
            sum2 = Vector256.MultiplyAddEstimate(a[quad + 2], b[quad + 2], sum2);
            sum3 = Vector256.MultiplyAddEstimate(a[quad + 3], b[quad + 3], sum3);
        }

        for (; quad < a.Length; quad++)
        {
            sum0 = Vector256.MultiplyAddEstimate(a[quad], b[quad], sum0);
        }

        var sum = Vector256.Sum(sum0 + sum1 + (sum2 + sum3));
        for (var index = 4 * quad; index < first.Length; index++)
        {
            sum += first[index] * second[index];
        }

        return sum;
    }

    /// <summary>target += scale·source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        var to = MemoryMarshal.Cast<double, Vector256<double>>(target);
        var from = Quads(source[..target.Length]);
        for (var quad = 0; quad < to.Length; quad++)
        {
            to[quad] += from[quad] * scale;
        }

        for (var index = 4 * to.Length; index < target.Length; index++)
        {
            target[index] += source[index] * scale;
        }
    }

    /// <summary>target += first·second, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(Span<double> target, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var to = MemoryMarshal.Cast<double, Vector256<double>>(target);
        var a = Quads(first[..target.Length]);
        var b = Quads(second[..target.Length]);
        for (var quad = 0; quad < to.Length; quad++)
        {
            to[quad] += a[quad] * b[quad];
        }

        for (var index = 4 * to.Length; index < target.Length; index++)
        {
            target[index] += first[index] * second[index];
        }
    }

    /// <summary>target = source + shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Shift(Span<double> target, ReadOnlySpan<double> source, double shift)
    {
        var to = MemoryMarshal.Cast<double, Vector256<double>>(target);
        var from = Quads(source[..target.Length]);
        for (var quad = 0; quad < to.Length; quad++)
        {
            to[quad] = from[quad] + Vector256.Create(shift);
        }

        for (var index = 4 * to.Length; index < target.Length; index++)
        {
            target[index] = source[index] + shift;
        }
    }

    /// <summary>The mean and the variance (over n − 1; 0 for one value), in one pass about the first value so that little cancels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Mean, double Variance) Moments(ReadOnlySpan<double> values)
    {
        var origin = Vector256.Create(values[0]);
        var quads = Quads(values);
        Vector256<double> sums0 = default,
            sums1 = default,
            squares0 = default,
            squares1 = default;
        var quad = 0;
        for (; quad + 1 < quads.Length; quad += 2)
        {
            var (even, odd) = (quads[quad] - origin, quads[quad + 1] - origin);
            sums0 += even;
            sums1 += odd;
            squares0 = Vector256.MultiplyAddEstimate(even, even, squares0);
            squares1 = Vector256.MultiplyAddEstimate(odd, odd, squares1);
        }

        var (sum, squares) = (Vector256.Sum(sums0 + sums1), Vector256.Sum(squares0 + squares1));
        for (var index = 4 * quad; index < values.Length; index++)
        {
            var deviation = values[index] - values[0];
            sum += deviation;
            squares += deviation * deviation;
        }

        var count = values.Length;
        return (values[0] + (sum / count), count < 2 ? 0 : Math.Max(0, squares - (sum * sum / count)) / (count - 1));
    }

    /// <summary>The least and the greatest of finite values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Least, double Most) Range(ReadOnlySpan<double> values)
    {
        var (lows, highs) = (Vector256.Create(values[0]), Vector256.Create(values[0]));
        foreach (var quad in Quads(values))
        {
            (lows, highs) = (Vector256.MinNative(lows, quad), Vector256.MaxNative(highs, quad));
        }

        var (least, most) = (values[0], values[0]);
        for (var index = 0; index < 4; index++)
        {
            var late = values[Math.Max(0, values.Length - 1 - index)];
            least = double.MinNative(least, double.MinNative(lows[index], late));
            most = double.MaxNative(most, double.MaxNative(highs[index], late));
        }

        return (least, most);
    }

    /// <summary>Σⱼ weights[j]·columns[j].</summary>
    public static double[] Combine(IReadOnlyList<double[]> columns, ReadOnlySpan<double> weights)
    {
        var sum = new double[columns[0].Length];
        AddCombination(sum, columns, weights);
        return sum;
    }

    /// <summary>target += Σⱼ weights[j]·columns[j].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddCombination(Span<double> target, IReadOnlyList<double[]> columns, ReadOnlySpan<double> weights)
    {
        for (var column = 0; column < weights.Length; column++)
        {
            AddScaled(target, weights[column], columns[column]);
        }
    }

    /// <summary>first − second.</summary>
    public static double[] Difference(double[] first, double[] second)
    {
        var difference = (double[])first.Clone();
        AddScaled(difference, -1, second);
        return difference;
    }

    private static ReadOnlySpan<Vector256<double>> Quads(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector256<double>>(values);
}
