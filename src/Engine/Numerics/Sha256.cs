using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Numerics;

/// <summary>
/// SHA-256, as in FIPS 180-4. On Linux .NET's own calls OpenSSL, and ends the process where that is not installed.
/// Nothing secret is hashed here: the hashes name random streams and tell files apart.
/// </summary>
internal static class Sha256
{
    private const int BlockBytes = 64;

    // The first 32 bits of the fractional parts of the cube roots of the first 64 primes.
    private static ReadOnlySpan<uint> RoundConstants =>
        [
            0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
            0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
            0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
            0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
            0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
            0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
            0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
            0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
        ];

    /// <summary>The 32 bytes of the digest.</summary>
    public static byte[] Of(ReadOnlySpan<byte> message)
    {
        // The same, of the square roots of the first eight primes.
        Span<uint> state =
        [
            0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
        ];
        var whole = message.Length - (message.Length % BlockBytes);
        Absorb(state, message[..whole]);

        // The rest is followed by a one bit, zeros, and the length in bits, which ends a block.
        var rest = message[whole..];
        Span<byte> tail = stackalloc byte[rest.Length + sizeof(ulong) < BlockBytes ? BlockBytes : 2 * BlockBytes];
        tail.Clear();
        rest.CopyTo(tail);
        tail[rest.Length] = 0x80;
        BinaryPrimitives.WriteUInt64BigEndian(tail[^sizeof(ulong)..], 8 * (ulong)message.Length);
        Absorb(state, tail);

        var digest = new byte[state.Length * sizeof(uint)];
        for (var word = 0; word < state.Length; word++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(digest.AsSpan(word * sizeof(uint)), state[word]);
        }

        return digest;
    }

    /// <summary>Section 6.2.2 of the standard, whose names a to h the working variables keep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Absorb(Span<uint> state, ReadOnlySpan<byte> blocks)
    {
        Span<uint> schedule = stackalloc uint[64];
        for (; !blocks.IsEmpty; blocks = blocks[BlockBytes..])
        {
            for (var round = 0; round < 16; round++)
            {
                schedule[round] = BinaryPrimitives.ReadUInt32BigEndian(blocks[(round * sizeof(uint))..]);
            }

            for (var round = 16; round < 64; round++)
            {
                var early = SmallSigma(schedule[round - 15], 7, 18, 3);
                var late = SmallSigma(schedule[round - 2], 17, 19, 10);
                schedule[round] = schedule[round - 16] + early + schedule[round - 7] + late;
            }

            var a = state[0];
            var b = state[1];
            var c = state[2];
            var d = state[3];
            var e = state[4];
            var f = state[5];
            var g = state[6];
            var h = state[7];
            for (var round = 0; round < 64; round++)
            {
                var choice = (e & f) ^ (~e & g);
                var majority = (a & b) ^ (a & c) ^ (b & c);
                var first = h + BigSigma(e, 6, 11, 25) + choice + RoundConstants[round] + schedule[round];
                var second = BigSigma(a, 2, 13, 22) + majority;
                h = g;
                g = f;
                f = e;
                e = d + first;
                d = c;
                c = b;
                b = a;
                a = first + second;
            }

            state[0] += a;
            state[1] += b;
            state[2] += c;
            state[3] += d;
            state[4] += e;
            state[5] += f;
            state[6] += g;
            state[7] += h;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint SmallSigma(uint word, int firstTurn, int secondTurn, int shift) =>
        BitOperations.RotateRight(word, firstTurn) ^ BitOperations.RotateRight(word, secondTurn) ^ (word >> shift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint BigSigma(uint word, int firstTurn, int secondTurn, int thirdTurn) =>
        BitOperations.RotateRight(word, firstTurn)
        ^ BitOperations.RotateRight(word, secondTurn)
        ^ BitOperations.RotateRight(word, thirdTurn);
}
