using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// One open device and the kernels compiled for it. Every copy and launch goes through here, from one thread at a time.
/// It has a context of its own, since a failed compile can poison one.
/// </summary>
internal sealed class DeviceSession : IDisposable
{
    private readonly Context context = NewContext();
    private readonly Dictionary<string, Delegate> kernels = [];

    public DeviceSession(DeviceInfo info)
    {
        Info = info;
        try
        {
            Accelerator = Drivers.Devices(info.Backend)[info.Index].CreateAccelerator(context);
        }
        catch
        {
            context.Dispose();
            throw;
        }
    }

    public DeviceInfo Info { get; }

    public Accelerator Accelerator { get; }

    public int Compilations => kernels.Count;

    /// <summary>A compiler for any device; <see cref="Drivers"/> lists those. Levels above O1 miscompile.</summary>
    public static Context NewContext() =>
        Context.Create(builder => builder.Optimize(OptimizationLevel.O1).EnableAlgorithms());

    /// <summary>
    /// Runs a step of cleaning up. A lost device refuses even those, and its error must not hide the one that ended the
    /// work, nor keep the other steps from running.
    /// </summary>
    public static void CleanUp(Action step)
    {
        try
        {
            step();
        }
        catch (AcceleratorException)
        {
            // If the device is used again, it reports the error again.
        }
    }

    /// <summary>One of <see cref="DeviceKernels"/> or <see cref="SummaryKernels"/>, compiled on first use.</summary>
    public Action<Index1D, TLaunch> Kernel<TLaunch>(Action<Index1D, TLaunch> entry)
        where TLaunch : struct
    {
        if (!kernels.TryGetValue(entry.Method.Name, out var kernel))
        {
            kernel = Accelerator.LoadAutoGroupedStreamKernel(entry);
            kernels.Add(entry.Method.Name, kernel);
        }

        return (Action<Index1D, TLaunch>)kernel;
    }

    /// <summary>Starts one of <see cref="DeviceKernels"/>, and does not wait for it.</summary>
    public void Start(Action<Index1D, Launch> entry, Launch launch) => Start(entry, launch.Threads, launch);

    /// <summary>Starts any kernel, and does not wait for it.</summary>
    public void Start<TLaunch>(Action<Index1D, TLaunch> entry, int threads, TLaunch launch)
        where TLaunch : struct
    {
        Kernel(entry)(threads, launch);

        // Unflushed, an OpenCL command may not begin until the host waits, and the two would never work at once.
        if (Accelerator.DefaultStream is CLStream stream)
        {
            CLException.ThrowIfFailed(CLAPI.CurrentAPI.FlushCommandQueue(stream.CommandQueue));
        }
    }

    /// <summary>Waits for every copy and launch so far, and throws if one failed.</summary>
    public void Wait()
    {
        try
        {
            // On OpenCL this waits for an event, which tells of a failed command. The stream's clFinish need not.
            Accelerator.Synchronize();
        }
        catch (AcceleratorException)
        {
            // The wait itself may be what failed, and no copy may outlive its pin.
            CleanUp(Accelerator.DefaultStream.Synchronize);
            throw;
        }
    }

    /// <summary>Copies values to the start of device memory, after the work already started, and waits.</summary>
    public unsafe void Upload<T>(ReadOnlySpan<T> values, ArrayView<T> target)
        where T : unmanaged
    {
        if (values.IsEmpty)
        {
            return;
        }

        // The driver keeps the bare address until the copy ends, so the collector must not move the values before then.
        fixed (T* first = values)
        {
            target.SubView(0, values.Length).CopyFromCPUUnsafeAsync(ref *first, values.Length);
            Wait();
        }
    }

    /// <summary>Fills values from the start of device memory, after the work already started, and waits.</summary>
    public unsafe void Download<T>(ArrayView<T> source, Span<T> values)
        where T : unmanaged
    {
        if (values.IsEmpty)
        {
            return;
        }

        // Pinned until the wait ends, as in Upload.
        fixed (T* first = values)
        {
            source.SubView(0, values.Length).CopyToCPUUnsafeAsync(ref *first, values.Length);
            Wait();
        }
    }

    public void Dispose()
    {
        CleanUp(Accelerator.Dispose);
        CleanUp(context.Dispose);
    }
}
