using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>A device that a driver reports.</summary>
/// <param name="Backend">The back end that reaches it.</param>
/// <param name="Index">Its place among that back end's devices.</param>
/// <param name="Name">Its name.</param>
/// <param name="Memory">Its memory in bytes.</param>
/// <param name="IsGpu">False for the emulator and for an OpenCL device that is a processor.</param>
/// <param name="Obstacle">Why the kernels cannot run on it at all, or null.</param>
internal sealed record DeviceInfo(Backend Backend, int Index, string Name, long Memory, bool IsGpu, string? Obstacle)
{
    /// <summary>The devices of one ILGPU back end; none if its driver is missing.</summary>
    public static IReadOnlyList<DeviceInfo> Find(Backend backend)
    {
        using var context = DeviceSession.NewContext(backend);

        // Where ILGPU finds no device it lists its CPU accelerator instead, which must not pass for one.
        return
        [
            .. context
                .Devices.Index()
                .Where(pair => pair.Item is CPUDevice == (backend == Backend.Emulator))
                .Select(pair =>
                    pair.Item switch
                    {
                        CudaDevice cuda => new DeviceInfo(
                            backend,
                            pair.Index,
                            cuda.Name.Trim(),
                            cuda.MemorySize,
                            true,
                            cuda is { Architecture: null } or { InstructionSet: null } ? "ILGPU does not support its architecture or driver" : null
                        ),
                        CLDevice cl => new DeviceInfo(
                            backend,
                            pair.Index,
                            cl.Name.Trim(),
                            cl.MemorySize,
                            cl.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU),
                            ObstacleOf(cl)
                        ),
                        _ => new DeviceInfo(backend, pair.Index, "ILGPU's CPU accelerator", 1L << 30, false, null),
                    }
                ),
        ];
    }

    private static string? ObstacleOf(CLDevice device) =>
        !device.Capabilities.Float64 ? "it has no double precision"
        : !device.Capabilities.GenericAddressSpace ? "it lacks OpenCL C 2.0's generic address space, which ILGPU needs"
        : null;
}
