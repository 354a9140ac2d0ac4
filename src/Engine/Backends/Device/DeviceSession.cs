using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>One open device and the kernels compiled for it. It has a context of its own, since a failed compile can poison one.</summary>
internal sealed class DeviceSession : IDisposable
{
    private readonly Context context;
    private readonly Dictionary<string, Action<Index1D, Launch>> kernels = [];

    public DeviceSession(DeviceInfo info)
    {
        (Info, context) = (info, NewContext(info.Backend));
        try
        {
            Accelerator = context.Devices[info.Index].CreateAccelerator(context);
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

    /// <summary>A context that lists every device of one back end, usable or not. Levels above O1 miscompile.</summary>
    public static Context NewContext(Backend backend) =>
        Context.Create(builder =>
        {
            builder.Optimize(OptimizationLevel.O1).EnableAlgorithms();
            _ = backend switch
            {
                Backend.Cuda => builder.Cuda(_ => true),
                Backend.OpenCL => builder.OpenCL(_ => true),
                _ => builder.CPU(new CPUDevice(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 1, numMultiprocessors: 1)),
            };
        });

    /// <summary>One of <see cref="DeviceKernels"/>, compiled on first use. Calling it starts a launch and does not wait.</summary>
    public Action<Index1D, Launch> Kernel(Action<Index1D, Launch> entry) =>
        kernels.TryGetValue(entry.Method.Name, out var kernel) ? kernel : kernels[entry.Method.Name] = Accelerator.LoadAutoGroupedStreamKernel(entry);

    public void Dispose()
    {
        try
        {
            Accelerator.Dispose();
            context.Dispose();
        }
        catch (AcceleratorException)
        {
            // A lost device refuses even to be released, and that error has been reported already.
        }
    }
}
