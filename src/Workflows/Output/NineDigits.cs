using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>Writes a number with nine significant digits, less any zeros that end its decimals.</summary>
internal static class NineDigits
{
    /// <summary>The bytes that writing may touch, which are more than the text takes.</summary>
    public const int Room = 24;

    private const int MostDecimals = 13;
    private const uint NinthPlace = 100_000_000;
    private const ulong EightZeros = 0x3030_3030_3030_3030;

    private static ReadOnlySpan<double> PowersOfTen => [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13];

    /// <summary>Returns the length of the text, which for NaN is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double value, Span<byte> text) => Write(value, Scale(value), text);

    /// <summary>Writes each number and a comma, and returns the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int WriteEach(ReadOnlySpan<double> values, Span<byte> text)
    {
        // Where a number goes depends on the digits of the one before. Finding all digits first lets that work overlap.
        Span<Scaled> scaled = stackalloc Scaled[values.Length];
        for (var index = 0; index < values.Length; index++)
        {
            scaled[index] = Scale(values[index]);
        }

        var length = 0;
        for (var index = 0; index < values.Length; index++)
        {
            length += Write(values[index], scaled[index], text[length..]);
            text[length++] = (byte)',';
        }

        return length;
    }

    /// <summary>Results are mostly in a range where scaling to an integer is many times quicker than general formatting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Scaled Scale(double value)
    {
        var size = Math.Abs(value);
        if (size is not (>= 1e-5 and < 1e9))
        {
            return default;
        }

        var decimals = DecimalsOf(size);
        var digits = (uint)double.ConvertToIntegerNative<int>(Math.Round(size * PowersOfTen[decimals]));
        var first = digits / NinthPlace;
        return new Scaled(first, decimals, OneToAByte(digits - (first * NinthPlace)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Write(double value, Scaled scaled, Span<byte> text)
    {
        if (scaled.First is not (>= 1 and <= 9))
        {
            return scaled.First == 0 ? WriteGeneral(value, text) : WritePowerOfTen(value, scaled.Decimals, text);
        }

        text[0] = (byte)'-';
        var sign = (int)(BitConverter.DoubleToUInt64Bits(value) >> 63);
        return sign + WriteScaled(scaled, text[sign..]);
    }

    /// <summary>The fewest decimals that give nine digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DecimalsOf(double size)
    {
        // 1233 / 4096 is log₁₀ 2, so the decimal exponent is this or one more.
        var binaryExponent = (int)(BitConverter.DoubleToUInt64Bits(size) >> 52) - 1023;
        var exponent = (binaryExponent * 1233) >> 12;
        var fewest = Math.Max(0, 7 - exponent);
        return Math.Min(MostDecimals, fewest + (size * PowersOfTen[fewest] < NinthPlace ? 1 : 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteScaled(Scaled scaled, Span<byte> text)
    {
        var (first, decimals, rest) = scaled;
        var endingZeros = BitOperations.LeadingZeroCount(rest) / 8;
        rest |= EightZeros;
        if (decimals >= 9)
        {
            var start = decimals - 7;
            "0.000000"u8.CopyTo(text);
            text[start] = (byte)('0' + first);
            BinaryPrimitives.WriteUInt64LittleEndian(text[(start + 1)..], rest);
            return start + 9 - endingZeros;
        }

        // The decimals are written a second time, one place to the right, to make room for the point.
        var point = 9 - decimals;
        text[0] = (byte)('0' + first);
        BinaryPrimitives.WriteUInt64LittleEndian(text[1..], rest);
        text[point] = (byte)'.';
        BinaryPrimitives.WriteUInt64LittleEndian(text[(point + 1)..], rest >> (8 * (point - 1)));
        return endingZeros >= decimals ? point : 10 - endingZeros;
    }

    /// <summary>
    /// Eight decimal digits, the leading one in the lowest byte. Each step splits every group of digits in two at once.
    /// Below 10,000, x / 100 is (10486 x) >> 20; below 100, x / 10 is (103 x) >> 10.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong OneToAByte(uint number)
    {
        var leadingFour = number / 10_000;
        var fours = leadingFour | ((ulong)(number - (leadingFour * 10_000)) << 32);
        var leadingTwos = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
        var twos = leadingTwos | ((fours - (leadingTwos * 100)) << 16);
        var tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
        return tens | ((twos - (tens * 10)) << 8);
    }

    /// <summary>For a value whose nines were rounded up to a tenth digit.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WritePowerOfTen(double value, int decimals, Span<byte> text)
    {
        var power = Math.CopySign(1e9 / PowersOfTen[decimals], value);
        power.TryFormat(text, out var length, "0.####", CultureInfo.InvariantCulture);
        return length;
    }

    /// <summary>Inlined, the runtime's formatting would make every number pay for clearing its buffers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WriteGeneral(double value, Span<byte> text)
    {
        if (double.IsNaN(value))
        {
            return 0;
        }

        // Adding 0 turns −0 into 0.
        (value + 0.0).TryFormat(text, out var length, "G9", CultureInfo.InvariantCulture);
        return length;
    }

    /// <summary>A size in nine digits.</summary>
    /// <param name="First">The leading digit; 10 if rounding carried into a tenth, and 0 for a size out of range.</param>
    /// <param name="Decimals">How many digits follow the point.</param>
    /// <param name="Rest">The other eight, as <see cref="OneToAByte"/> gives them.</param>
    private readonly record struct Scaled(uint First, int Decimals, ulong Rest);
}
