using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>
/// Reads the commonest form of number several times faster than general parsing, and to the same bits. Up to 15 digits
/// and their power of ten are both exact in a double, so their quotient is correctly rounded.
/// </summary>
internal static class PlainDecimal
{
    private const int MostDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Takes digits, with perhaps a minus before them and a point among them. Anything else gives false.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        var isNegative = text is ['-', ..];
        text = isNegative ? text[1..] : text;
        var whole = 0L;
        var point = -1;
        for (var at = 0; at < text.Length; at++)
        {
            var digit = (uint)(text[at] - '0');
            if (digit <= 9)
            {
                whole = (10 * whole) + digit;
            }
            else if (text[at] == '.' && point < 0)
            {
                point = at;
            }
            else
            {
                return false;
            }
        }

        var digits = point < 0 ? text.Length : text.Length - 1;
        if (digits is 0 or > MostDigits)
        {
            return false;
        }

        var size = whole / PowersOfTen[point < 0 ? 0 : digits - point];
        value = isNegative ? -size : size;
        return true;
    }
}
