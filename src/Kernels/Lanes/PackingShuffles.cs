using System.Numerics;
using System.Runtime.InteropServices;

namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>For each mask of up to eight lanes, the shuffle that moves the chosen lanes to the front.</summary>
internal static unsafe class PackingShuffles
{
    private const int Lanes = 8;

    private static int* table;

    [MethodImpl(AggressiveInlining)]
    public static int* For(uint mask) => table + (mask * Lanes);

    // A static constructor would leave a check, and so a call, inside the hot loop.
#pragma warning disable CA2255
    [ModuleInitializer]
#pragma warning restore CA2255
    internal static void Build()
    {
        table = (int*)NativeMemory.AllocZeroed((1 << Lanes) * Lanes, sizeof(int));
        for (uint mask = 0; mask < 1 << Lanes; mask++)
        {
            var next = For(mask);
            for (var rest = mask; rest != 0; rest &= rest - 1)
            {
                *next++ = BitOperations.TrailingZeroCount(rest);
            }
        }
    }
}
