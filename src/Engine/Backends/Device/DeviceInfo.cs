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
    public static IReadOnlyList<DeviceInfo> Find(Backend backend) => [.. Drivers.Devices(backend).Select(Describe)];

    private static DeviceInfo Describe(ILGPU.Runtime.Device device, int index)
    {
        var name = device.Name.Trim();
        return device switch
        {
            CudaDevice cuda => new(Backend.Cuda, index, name, cuda.MemorySize, IsGpu: true, ObstacleOf(cuda)),
            CLDevice openCL => new(Backend.OpenCL, index, name, openCL.MemorySize, IsCard(openCL), ObstacleOf(openCL)),
            _ => new(Backend.Emulator, index, "ILGPU's CPU accelerator", 1L << 30, IsGpu: false, Obstacle: null),
        };
    }

    private static bool IsCard(CLDevice device) => device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU);

    private static string? ObstacleOf(CudaDevice device) =>
        device.Architecture is null || device.InstructionSet is null
            ? "ILGPU does not support its architecture or driver"
            : null;

    private static string? ObstacleOf(CLDevice device) =>
        device.Capabilities switch
        {
            { Float64: false } => "it has no double precision",
            { GenericAddressSpace: false } => "it lacks OpenCL C 2.0's generic address space, which ILGPU needs",
            _ => null,
        };
}
