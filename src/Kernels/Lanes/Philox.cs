namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>
/// The Philox4x32-10 generator (Salmon, Moraes, Dror and Shaw, 2011): a pure function from a counter to four words.
/// The counter is (block, sweep, stream) under key 0, so a number depends on where it is used and on nothing drawn before.
/// </summary>
internal static class Philox<TWord, TLane>
    where TWord : unmanaged, IWord<TWord, TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private const ulong Bump0 = 0x9E3779B9;
    private const ulong Bump1 = 0xBB67AE85;

    /// <summary>Writes four uniforms for each block. Each is (word + ½)/2³², so neither 0 nor 1 can come out.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Fill<TState>(TLane streamLow, TLane streamHigh, int sweep, int firstBlock, int blocks, TState target)
        where TState : struct, ICursor<TState, TLane>
    {
        var sweepWord = TWord.Of((ulong)(long)sweep);
        var low = TWord.FromLane(streamLow);
        var high = TWord.FromLane(streamHigh);
        for (var block = 0; block < blocks; block++)
        {
            var a = TWord.Of((ulong)(long)(firstBlock + block));
            var b = sweepWord;
            var c = low;
            var d = high;
            Encrypt(ref a, ref b, ref c, ref d, 0, 0);
            target[0] = ToUniform(a);
            target[1] = ToUniform(b);
            target[2] = ToUniform(c);
            target[3] = ToUniform(d);
            target = target.At(4);
        }
    }

    /// <summary>The ten rounds, written out because neither compiler unrolls them.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Encrypt(ref TWord a, ref TWord b, ref TWord c, ref TWord d, ulong key0, ulong key1)
    {
        Round(ref a, ref b, ref c, ref d, key0, key1);
        Round(ref a, ref b, ref c, ref d, key0 + Bump0, key1 + Bump1);
        Round(ref a, ref b, ref c, ref d, key0 + (2 * Bump0), key1 + (2 * Bump1));
        Round(ref a, ref b, ref c, ref d, key0 + (3 * Bump0), key1 + (3 * Bump1));
        Round(ref a, ref b, ref c, ref d, key0 + (4 * Bump0), key1 + (4 * Bump1));
        Round(ref a, ref b, ref c, ref d, key0 + (5 * Bump0), key1 + (5 * Bump1));
        Round(ref a, ref b, ref c, ref d, key0 + (6 * Bump0), key1 + (6 * Bump1));
        Round(ref a, ref b, ref c, ref d, key0 + (7 * Bump0), key1 + (7 * Bump1));
        Round(ref a, ref b, ref c, ref d, key0 + (8 * Bump0), key1 + (8 * Bump1));
        Round(ref a, ref b, ref c, ref d, key0 + (9 * Bump0), key1 + (9 * Bump1));
    }

    [MethodImpl(AggressiveInlining)]
    private static void Round(ref TWord a, ref TWord b, ref TWord c, ref TWord d, ulong key0, ulong key1)
    {
        var first = TWord.MultiplyWide(a, TWord.Of(0xD2511F53));
        var second = TWord.MultiplyWide(c, TWord.Of(0xCD9E8D57));
        a = TWord.UpperHalf(second) ^ (b ^ TWord.Of(key0));
        c = TWord.UpperHalf(first) ^ (d ^ TWord.Of(key1));
        b = second;
        d = first;
    }

    [MethodImpl(AggressiveInlining)]
    private static TLane ToUniform(TWord word) => TLane.MultiplyAdd(TWord.ToLane(word), 1.0 / 4294967296, 0.5 / 4294967296);
}
