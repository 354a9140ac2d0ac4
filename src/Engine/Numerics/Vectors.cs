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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        var sums = Vector512<double>.Zero;
        for (var at = 0; at < values.Length; at += Octet.Size)
        {
            sums += Octet.Load(values, at);
        }

        return Vector512.Sum(sums);
    }

    /// <summary>Σⱼ weights[j]·columns[j].</summary>
    public static double[] Combine(ReadOnlySpan<double[]> columns, ReadOnlySpan<double> weights)
    {
        var sum = GC.AllocateUninitializedArray<double>(columns[0].Length);
        Combine(sum, [], columns, weights);
        return sum;
    }

    /// <summary>target += Σⱼ weights[j]·columns[j].</summary>
    public static void AddCombination(Span<double> target, ReadOnlySpan<double[]> columns, ReadOnlySpan<double> weights) =>
        Combine(target, target, columns, weights);

    /// <summary>target = start + Σⱼ weights[j]·columns[j], where an empty start counts as zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(Span<double> target, ReadOnlySpan<double> start, ReadOnlySpan<double[]> columns, ReadOnlySpan<double> weights)
    {
        // Four sums at a time, since each multiply-add must wait for the last one of its own sum.
        const int Stretch = 4 * Octet.Size;
        columns = columns[..weights.Length];
        var at = 0;
        for (; at <= target.Length - Stretch; at += Stretch)
        {
            var sum0 = StartAt(start, at);
            var sum1 = StartAt(start, at + 8);
            var sum2 = StartAt(start, at + 16);
            var sum3 = StartAt(start, at + 24);
            for (var column = 0; column < columns.Length; column++)
            {
                var weight = Octet.Of(weights[column]);
                var values = new ReadOnlySpan<double>(columns[column], at, Stretch);
                sum0 = Octet.MultiplyAdd(Vector512.Create(values), weight, sum0);
                sum1 = Octet.MultiplyAdd(Vector512.Create(values[8..]), weight, sum1);
                sum2 = Octet.MultiplyAdd(Vector512.Create(values[16..]), weight, sum2);
                sum3 = Octet.MultiplyAdd(Vector512.Create(values[24..]), weight, sum3);
            }

            var sums = target.Slice(at, Stretch);
            sum0.CopyTo(sums);
            sum1.CopyTo(sums[8..]);
            sum2.CopyTo(sums[16..]);
            sum3.CopyTo(sums[24..]);
        }

        for (; at < target.Length; at += Octet.Size)
        {
            var sum = StartAt(start, at);
            for (var column = 0; column < columns.Length; column++)
            {
                sum = Octet.MultiplyAdd(Octet.Load(columns[column].AsSpan(0, target.Length), at), Octet.Of(weights[column]), sum);
            }

            Octet.Store(target, at, sum);
        }
    }

    /// <summary>first − second.</summary>
    public static double[] Difference(double[] first, double[] second)
    {
        var difference = GC.AllocateUninitializedArray<double>(first.Length);
        Combine(difference, first, [second], [-1]);
        return difference;
    }

    /// <summary>response − Σⱼ weights[j]·columns[j].</summary>
    public static double[] Residuals(double[] response, ReadOnlySpan<double[]> columns, double[] weights)
    {
        var residuals = GC.AllocateUninitializedArray<double>(response.Length);
        Residuals(residuals, response, columns, weights);
        return residuals;
    }

    /// <summary>target = response − Σⱼ weights[j]·columns[j].</summary>
    public static void Residuals(Span<double> target, ReadOnlySpan<double> response, ReadOnlySpan<double[]> columns, double[] weights) =>
        Combine(target, response, columns, Columns.Times(weights, -1));

    /// <summary>target = first·second, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Span<double> target, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        first = first[..target.Length];
        second = second[..target.Length];
        for (var at = 0; at < target.Length; at += Octet.Size)
        {
            Octet.Store(target, at, Octet.Load(first, at) * Octet.Load(second, at));
        }
    }

    /// <summary>target = numerators/denominators, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Divide(Span<double> target, ReadOnlySpan<double> numerators, ReadOnlySpan<double> denominators)
    {
        numerators = numerators[..target.Length];
        denominators = denominators[..target.Length];
        for (var at = 0; at < target.Length; at += Octet.Size)
        {
            Octet.Store(target, at, Octet.Load(numerators, at) / Octet.Load(denominators, at));
        }
    }

    /// <summary>Writes each value, held between two bounds. NaN stays NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Clamp(Span<double> target, ReadOnlySpan<double> values, double least, double most)
    {
        values = values[..target.Length];
        for (var at = 0; at < target.Length; at += Octet.Size)
        {
            Octet.Store(target, at, Vector512.Min(Vector512.Max(Octet.Load(values, at), Octet.Of(least)), Octet.Of(most)));
        }
    }

    /// <summary>Writes the sum of squares along each row of some columns, of which there may be none.</summary>
    public static void RowSquares(Span<double> target, ReadOnlySpan<double[]> columns)
    {
        target.Clear();
        foreach (var column in columns)
        {
            AddProducts(target, column, column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> StartAt(ReadOnlySpan<double> start, int at) => start.IsEmpty ? Vector512<double>.Zero : Octet.Load(start, at);

    private static ReadOnlySpan<Vector256<double>> Quads(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector256<double>>(values);
}
