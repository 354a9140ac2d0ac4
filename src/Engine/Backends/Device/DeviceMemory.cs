using ILGPU;
using ILGPU.Runtime;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>Buffers on a device that are freed together.</summary>
internal sealed class DeviceMemory(DeviceSession device) : IDisposable
{
    private readonly List<MemoryBuffer> buffers = [];

    /// <summary>A driver makes no empty buffer, so this has at least one value.</summary>
    public ArrayView<T> Allocate<T>(long length)
        where T : unmanaged
    {
        var buffer = device.Accelerator.Allocate1D<T>(Math.Max(1, length));
        buffers.Add(buffer);
        return buffer.View;
    }

    public ArrayView<T> Upload<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var view = Allocate<T>(values.Length);
        device.Upload(values, view);
        return view;
    }

    public void Dispose()
    {
        // After an error or a cancellation a launch may still be running. The next batch must not inherit its outcome.
        DeviceSession.CleanUp(device.Wait);
        foreach (var buffer in buffers)
        {
            DeviceSession.CleanUp(buffer.Dispose);
        }

        buffers.Clear();
    }
}
