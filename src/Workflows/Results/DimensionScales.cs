using System.Buffers.Binary;
using System.Numerics;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// Makes the dimensions of an HDF5 file ones that netCDF-C accepts. It knows a dimension by the attribute CLASS, a
/// string of exactly 16 bytes. PureHDF gives all of a file's strings one width, which must hold the longest name, so
/// that attribute is narrowed afterwards. The layouts are those of the HDF5 File Format Specification 3.0, IV.A.
/// </summary>
internal static class DimensionScales
{
    public const string Class = "DIMENSION_SCALE";

    private const int StringTypeClass = 3;

    /// <summary>A datatype has a byte for its class and version, three of flags, then four for its size.</summary>
    private const int SizeInDatatype = 4;

    /// <summary>
    /// Narrows each CLASS attribute of <paramref name="width"/> bytes. The bytes that it gives up become padding.
    /// </summary>
    public static void Narrow(Span<byte> file, int width)
    {
        // In an attribute's message, its datatype follows its name.
        var name = "CLASS\0"u8;
        var position = 0;
        while (file[position..].IndexOf(name) is >= 0 and var found)
        {
            position += found + name.Length;
            var datatype = file[position..];
            var size = datatype[SizeInDatatype..];
            if ((datatype[0] & 0x0F) == StringTypeClass && BinaryPrimitives.ReadInt32LittleEndian(size) == width)
            {
                BinaryPrimitives.WriteInt32LittleEndian(size, Class.Length + 1);
                RenewChecksum(file[file[..position].LastIndexOf("OHDR"u8)..]);
            }
        }
    }

    /// <summary>An object header: signature, version, flags, optional fields, length, messages, checksum.</summary>
    private static void RenewChecksum(Span<byte> header)
    {
        var flags = header[5];
        var times = (flags & 0x20) != 0 ? 16 : 0;
        var attributeLimits = (flags & 0x10) != 0 ? 4 : 0;
        var lengthAt = 6 + times + attributeLimits;
        var lengthBytes = 1 << (flags & 3);
        var length = (int)new BigInteger(header.Slice(lengthAt, lengthBytes), isUnsigned: true);
        var end = lengthAt + lengthBytes + length;
        BinaryPrimitives.WriteUInt32LittleEndian(header[end..], Lookup3(header[..end]));
    }

    /// <summary>
    /// Jenkins's lookup3 hash with seed 0, over blocks of three words. The last block is padded with zeros.
    /// </summary>
    private static uint Lookup3(ReadOnlySpan<byte> bytes)
    {
        const int BlockBytes = 12;
        ReadOnlySpan<int> mixRotations = [4, 6, 8, 16, 19, 4];
        ReadOnlySpan<int> finalRotations = [14, 11, 25, 16, 4, 14, 24];
        var padded = new byte[(bytes.Length + BlockBytes - 1) / BlockBytes * BlockBytes];
        bytes.CopyTo(padded);
        Span<uint> state = stackalloc uint[3];
        state.Fill(0xDEADBEEF + (uint)bytes.Length);
        for (var block = 0; block < padded.Length; block += BlockBytes)
        {
            // Each block but the last is mixed in before the next is added.
            for (var step = 0; block > 0 && step < mixRotations.Length; step++)
            {
                ref var target = ref state[step % 3];
                ref var source = ref state[(step + 2) % 3];
                target = (target - source) ^ BitOperations.RotateLeft(source, mixRotations[step]);
                source += state[(step + 1) % 3];
            }

            for (var word = 0; word < state.Length; word++)
            {
                state[word] += BinaryPrimitives.ReadUInt32LittleEndian(padded.AsSpan(block + (4 * word)));
            }
        }

        for (var step = 0; step < finalRotations.Length; step++)
        {
            ref var target = ref state[(step + 2) % 3];
            var source = state[(step + 1) % 3];
            target = (target ^ source) - BitOperations.RotateLeft(source, finalRotations[step]);
        }

        return state[2];
    }
}
