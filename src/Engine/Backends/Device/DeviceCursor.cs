using System.Runtime.CompilerServices;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Kernels.Summaries;
using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>Slots that lie <paramref name="stride"/> apart in device memory. With one thread at each offset, a warp's accesses coalesce.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct DeviceCursor(ArrayView<double> memory, int offset, int stride) : IOpenCursor<DeviceCursor, ScalarLane, double>
{
    public ScalarLane this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Read(slot);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => Write(slot, value.Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Truncated(double value) => (int)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DeviceCursor At(int slot) => new(memory, offset + (slot * stride), stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DeviceCursor AtPlace(int place) => At(place);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(int place) => memory[offset + (place * stride)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int place, double value) => memory[offset + (place * stride)] = value;
}

/// <summary>A <see cref="DeviceCursor"/> on singles.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct DeviceSingles(ArrayView<float> memory, int offset, int stride) : IOpenCursor<DeviceSingles, ScalarSingle, float>
{
    public ScalarSingle this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Read(slot);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => Write(slot, value.Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Truncated(double value) => (int)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DeviceSingles At(int slot) => new(memory, offset + (slot * stride), stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DeviceSingles AtPlace(int place) => At(place);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Read(int place) => memory[offset + (place * stride)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int place, float value) => memory[offset + (place * stride)] = value;
}

/// <summary>A table in device memory.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct DeviceTable(ArrayView<int> memory, int offset) : ITable
{
    public int this[int place]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => memory[offset + place];
    }
}
