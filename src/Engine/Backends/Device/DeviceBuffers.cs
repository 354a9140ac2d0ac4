using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>The device memory of one batch of chains.</summary>
internal sealed class DeviceBuffers : IDisposable
{
    private readonly DeviceMemory memory;

    /// <summary>
    /// Uploads the fits and their data, and makes room for each thread's slots of state and of draws.
    /// </summary>
    public DeviceBuffers(DeviceSession device, ThreadFit[] fits, ReadOnlySpan<double> data, int stateSlots, int drawSlots, ArrayView<double>? shelf = null)
    {
        memory = new DeviceMemory(device);
        try
        {
            var draws = memory.Allocate<double>(checked(fits.Length * drawSlots));
            Launch = new Launch
            {
                Fits = memory.Upload<ThreadFit>(fits),
                Data = memory.Upload(data),
                State = memory.Allocate<double>(checked(fits.Length * stateSlots)),
                Draws = draws,

                // A kernel must be given some buffer, even for an argument that it does not use.
                Shelf = shelf ?? draws,
                Threads = fits.Length,
            };
        }
        catch
        {
            // A smaller batch may be tried next, and it needs this memory.
            Dispose();
            throw;
        }
    }

    public Launch Launch { get; }

    public void Dispose() => memory.Dispose();
}
