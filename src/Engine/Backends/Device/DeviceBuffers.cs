using ILGPU;
using ILGPU.Runtime;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>The device memory of one batch of chains.</summary>
internal sealed class DeviceBuffers : IDisposable
{
    private readonly DeviceSession device;
    private readonly List<MemoryBuffer> buffers = [];

    /// <summary>
    /// Uploads the fits and their data, and makes room for each thread's slots of state and of draws.
    /// </summary>
    public DeviceBuffers(DeviceSession device, ThreadFit[] fits, double[] data, int stateSlots, int drawSlots)
    {
        this.device = device;
        try
        {
            Launch = new Launch
            {
                Fits = Allocate<ThreadFit>(fits.Length),
                Data = Allocate<double>(data.Length),
                State = Allocate<double>(checked(fits.Length * stateSlots)),
                Draws = Allocate<double>(Math.Max(1, checked(fits.Length * drawSlots))),
                Threads = fits.Length,
            };
            device.Upload(fits, Launch.Fits);
            device.Upload(data, Launch.Data);
        }
        catch
        {
            // A smaller batch may be tried next, and it needs this memory.
            Dispose();
            throw;
        }
    }

    public Launch Launch { get; }

    public void Dispose()
    {
        // After an error or a cancellation a launch may still be running. The next batch must not inherit its outcome.
        DeviceSession.CleanUp(device.Wait);
        foreach (var buffer in buffers)
        {
            DeviceSession.CleanUp(buffer.Dispose);
        }
    }

    private ArrayView<T> Allocate<T>(int length)
        where T : unmanaged
    {
        var buffer = device.Accelerator.Allocate1D<T>(length);
        buffers.Add(buffer);
        return buffer.View;
    }
}
