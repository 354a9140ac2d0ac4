namespace CoVaR.Gpu.Workflows.Output;

/// <summary>The kinds of value that <see cref="ThriftWriter"/> writes, by their numbers in the compact protocol.</summary>
internal enum ThriftKind
{
    Int32 = 5,
    Int64 = 6,
    Binary = 8,
    List = 9,
    Structure = 12,
}

/// <summary>A structure that <see cref="ThriftWriter"/> wrote, with its fields by number.</summary>
internal sealed class ThriftStructure
{
    private const int LastField = 12;
    private const int MostDepth = 12;

    private readonly object?[] fields = new object?[LastField + 1];

    /// <summary>Takes a structure from the start of the bytes.</summary>
    public static ThriftStructure Take(ref ReadOnlySpan<byte> bytes) => Take(ref bytes, depth: 0);

    /// <summary>Takes what <see cref="ThriftWriter.WriteUnsigned"/> wrote.</summary>
    public static ulong TakeUnsigned(ref ReadOnlySpan<byte> bytes)
    {
        var value = 0UL;
        for (var shift = 0; ; shift += 7)
        {
            var next = TakeByte(ref bytes);
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }
    }

    public bool Has(int field) => fields[field] is not null;

    public long Integer(int field) => Get<long>(fields[field]);

    public byte[] Binary(int field) => Get<byte[]>(fields[field]);

    public ThriftStructure Structure(int field) => Get<ThriftStructure>(fields[field]);

    public ThriftStructure[] Structures(int field) => Array.ConvertAll(Get<object[]>(fields[field]), Get<ThriftStructure>);

    private static T Get<T>(object? value) => value is T known ? known : throw new InvalidDataException("A field is missing.");

    private static ThriftStructure Take(ref ReadOnlySpan<byte> bytes, int depth)
    {
        var structure = new ThriftStructure();
        var field = 0;
        while (TakeByte(ref bytes) is not 0 and var header)
        {
            field += header >> 4;
            structure.fields[field] = TakeValue(ref bytes, (ThriftKind)(header & 0xF), depth + 1);
        }

        return structure;
    }

    private static object TakeValue(ref ReadOnlySpan<byte> bytes, ThriftKind kind, int depth) =>
        kind switch
        {
            _ when depth > MostDepth => throw new InvalidDataException("Its fields are nested too deeply."),
            ThriftKind.Int32 or ThriftKind.Int64 => TakeSigned(ref bytes),
            ThriftKind.Binary => TakeBinary(ref bytes),
            ThriftKind.List => TakeList(ref bytes, depth),
            ThriftKind.Structure => Take(ref bytes, depth),
            _ => throw new InvalidDataException("A field is of an unknown kind."),
        };

    private static long TakeSigned(ref ReadOnlySpan<byte> bytes)
    {
        var folded = TakeUnsigned(ref bytes);
        return (long)(folded >> 1) ^ -(long)(folded & 1);
    }

    private static byte[] TakeBinary(ref ReadOnlySpan<byte> bytes)
    {
        var length = (int)TakeUnsigned(ref bytes);
        var value = bytes[..length].ToArray();
        bytes = bytes[length..];
        return value;
    }

    private static object[] TakeList(ref ReadOnlySpan<byte> bytes, int depth)
    {
        var header = TakeByte(ref bytes);
        var count = header >> 4 == 0xF ? TakeUnsigned(ref bytes) : (ulong)(header >> 4);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, (ulong)bytes.Length);
        var items = new object[count];
        for (var index = 0; index < items.Length; index++)
        {
            items[index] = TakeValue(ref bytes, (ThriftKind)(header & 0xF), depth + 1);
        }

        return items;
    }

    private static byte TakeByte(ref ReadOnlySpan<byte> bytes)
    {
        var first = bytes[0];
        bytes = bytes[1..];
        return first;
    }
}
