namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>Bit patterns of IEEE doubles that the lanes use to take numbers apart.</summary>
internal static class DoubleBits
{
    public const ulong LowerHalf = 0xFFFF_FFFF;
    public const ulong Mantissa = 0x000F_FFFF_FFFF_FFFF;
    public const ulong RootHalf = 0x3FE6_A09E_667F_3BCD;

    /// <summary>Added to a double's bits, carries into the exponent just when the mantissa is at least √2.</summary>
    public const ulong RootHalfToOne = 0x3FF0_0000_0000_0000 - RootHalf;

    /// <summary>2⁵², whose mantissa counts in ones: it converts between whole numbers and doubles without AVX-512.</summary>
    public const double Counting = 4503599627370496;

    public const ulong CountingBits = 0x4330_0000_0000_0000;
    public const int ExponentBias = 1023;
}
