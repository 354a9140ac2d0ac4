using ILGPU;
using ILGPU.Runtime;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>A device would not allocate a buffer. Nothing has run yet, so a smaller batch may be tried.</summary>
internal sealed class AllocationException(long bytes, Exception error)
    : Exception($"it could not allocate {bytes:N0} bytes ({error.Message})", error);

/// <summary>The device memory of one batch of chains.</summary>
internal sealed class DeviceBuffers : IDisposable
{
    private readonly List<MemoryBuffer> buffers = [];

    /// <summary>Uploads the fits and their data, and makes room for this many slots of state and of draws for each thread.</summary>
    /// <exception cref="AllocationException">The device is out of memory.</exception>
    public DeviceBuffers(DeviceSession device, ThreadFit[] fits, double[] data, int stateSlots, int drawSlots)
    {
        Launch = new Launch
        {
            Fits = Allocate<ThreadFit>(device, fits.Length),
            Data = Allocate<double>(device, data.Length),
            State = Allocate<double>(device, checked(fits.Length * stateSlots)),
            Draws = Allocate<double>(device, Math.Max(1, checked(fits.Length * drawSlots))),
            Threads = fits.Length,
        };
        Launch.Fits.CopyFromCPU(fits);
        Launch.Data.CopyFromCPU(data);
    }

    public Launch Launch { get; }

    public void Dispose() => buffers.ForEach(buffer => buffer.Dispose());

    private ArrayView<T> Allocate<T>(DeviceSession device, int length)
        where T : unmanaged
    {
        try
        {
            var buffer = device.Accelerator.Allocate1D<T>(length);
            buffers.Add(buffer);
            return buffer.View;
        }
        catch (Exception error) when (error is AcceleratorException or OutOfMemoryException)
        {
            Dispose();
            throw new AllocationException((long)length * Interop.SizeOf<T>(), error);
        }
    }
}
