using System.Buffers;
using System.Text;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>
/// Writes a structure in Thrift's compact protocol, as far as Parquet's headers and footer need it. Fields must come
/// in the order of their numbers, and at most 15 apart.
/// </summary>
internal sealed class ThriftWriter(ArrayBufferWriter<byte> bytes)
{
    private const int LongestShortList = 14;

    private readonly Stack<int> outerFields = [];
    private int lastField;

    public ThriftWriter Int32(int field, int value) => Field(field, ThriftKind.Int32).Signed(value);

    public ThriftWriter Int64(int field, long value) => Field(field, ThriftKind.Int64).Signed(value);

    public ThriftWriter Binary(int field, ReadOnlySpan<byte> value) => Field(field, ThriftKind.Binary).Sized(value);

    public ThriftWriter Text(int field, string value) => Binary(field, Encoding.UTF8.GetBytes(value));

    public ThriftWriter ListOfOneText(int field, string value) => List(field, ThriftKind.Binary, 1).Sized(Encoding.UTF8.GetBytes(value));

    public ThriftWriter ListOfInt32(int field, ReadOnlySpan<int> values)
    {
        List(field, ThriftKind.Int32, values.Length);
        foreach (var value in values)
        {
            Signed(value);
        }

        return this;
    }

    /// <summary>Each of the structures that follow lies between <see cref="BeginItem"/> and <see cref="End"/>.</summary>
    public ThriftWriter ListOfStructures(int field, int count) => List(field, ThriftKind.Structure, count);

    /// <summary>Begins a field that is a structure.</summary>
    public ThriftWriter Begin(int field) => Field(field, ThriftKind.Structure).BeginItem();

    /// <summary>Begins a structure that is no field: an item of a list, or the outermost.</summary>
    public ThriftWriter BeginItem()
    {
        outerFields.Push(lastField);
        lastField = 0;
        return this;
    }

    public ThriftWriter End()
    {
        lastField = outerFields.Pop();
        return Byte(0);
    }

    /// <summary>Seven bits to a byte, the lowest first. A byte's high bit says that another follows.</summary>
    public static void WriteUnsigned(ArrayBufferWriter<byte> bytes, ulong value)
    {
        var room = bytes.GetSpan(10);
        var length = 0;
        for (; value >= 0x80; value >>= 7)
        {
            room[length++] = (byte)(value | 0x80);
        }

        room[length] = (byte)value;
        bytes.Advance(length + 1);
    }

    private ThriftWriter Field(int field, ThriftKind kind)
    {
        var step = field - lastField;
        lastField = field;
        return Byte((step << 4) | (int)kind);
    }

    private ThriftWriter List(int field, ThriftKind items, int count)
    {
        Field(field, ThriftKind.List);
        return count <= LongestShortList ? Byte((count << 4) | (int)items) : Byte(0xF0 | (int)items).Unsigned((ulong)count);
    }

    private ThriftWriter Sized(ReadOnlySpan<byte> value)
    {
        Unsigned((ulong)value.Length);
        bytes.Write(value);
        return this;
    }

    /// <summary>The sign goes to the lowest bit.</summary>
    private ThriftWriter Signed(long value) => Unsigned((ulong)((value << 1) ^ (value >> 63)));

    private ThriftWriter Unsigned(ulong value)
    {
        WriteUnsigned(bytes, value);
        return this;
    }

    private ThriftWriter Byte(int value)
    {
        bytes.GetSpan(1)[0] = (byte)value;
        bytes.Advance(1);
        return this;
    }
}
