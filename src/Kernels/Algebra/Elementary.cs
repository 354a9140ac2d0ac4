namespace CoVaR.Gpu.Kernels.Algebra;

/// <summary>Elementary functions over a lane. ILGPU's own are slow on PTX, and its logarithm is off by 4e-6 near 1.</summary>
internal static class Elementary<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>The natural logarithm of a positive normal number, to a relative 2e-15.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TLane Log(TLane value)
    {
        // log m = 2·atanh(s) = 2(s + s³/3 + s⁵/5 + …) with s = (m − 1)/(m + 1), and s² < 0.03.
        var mantissa = TLane.Split(value, out var exponent);
        var s = (mantissa - 1) / (mantissa + 1);
        var square = s * s;
        var fourth = square * square;
        var even = TLane.MultiplyAdd(fourth, 2.0 / 17, 2.0 / 13);
        var odd = TLane.MultiplyAdd(fourth, 2.0 / 15, 2.0 / 11);
        even = TLane.MultiplyAdd(even, fourth, 2.0 / 9);
        odd = TLane.MultiplyAdd(odd, fourth, 2.0 / 7);
        even = TLane.MultiplyAdd(even, fourth, 2.0 / 5);
        odd = TLane.MultiplyAdd(odd, fourth, 2.0 / 3);
        even = TLane.MultiplyAdd(even, fourth, 2.0);
        return TLane.MultiplyAdd(TLane.MultiplyAdd(odd, square, even), s, exponent * 0.6931471805599453);
    }

    /// <summary>The sine of an angle within ±π/2, to an absolute 5e-14, by Taylor's series.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TLane Sine(TLane angle)
    {
        var square = angle * angle;
        var fourth = square * square;
        var even = TLane.MultiplyAdd(fourth, 1.0 / 355687428096000, 1.0 / 6227020800);
        var odd = TLane.MultiplyAdd(fourth, -1.0 / 1307674368000, -1.0 / 39916800);
        even = TLane.MultiplyAdd(even, fourth, 1.0 / 362880);
        odd = TLane.MultiplyAdd(odd, fourth, -1.0 / 5040);
        even = TLane.MultiplyAdd(even, fourth, 1.0 / 120);
        odd = TLane.MultiplyAdd(odd, fourth, -1.0 / 6);
        even = TLane.MultiplyAdd(even, fourth, 1.0);
        return TLane.MultiplyAdd(odd, square, even) * angle;
    }
}
