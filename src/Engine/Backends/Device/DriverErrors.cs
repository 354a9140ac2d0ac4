using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>Reads the errors that ILGPU passes on from a driver.</summary>
internal static class DriverErrors
{
    /// <summary>A command failed after OpenCL had accepted it. ILGPU's constant for this has the wrong sign.</summary>
    private const CLError CommandFailed = (CLError)(-14);

    /// <summary>Runs work on a device, and words its failure for the user.</summary>
    /// <exception cref="DeviceException">The device failed.</exception>
    public static void Reporting(DeviceSession device, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is AcceleratorException or OutOfMemoryException)
        {
            throw new DeviceException(
                $"The device '{device.Info.Name}' failed: {Describe(error)}. Finished results stand. Try again, or use the cpu back end.",
                error
            );
        }
    }

    /// <summary>The cause, on one line. A <see cref="CLException"/> has no message, only a code.</summary>
    public static string Describe(Exception error) =>
        error switch
        {
            CLException { Error: CommandFailed } =>
                "a copy or launch did not complete (CL_EXEC_STATUS_ERROR_FOR_EVENTS_IN_WAIT_LIST)",
            CLException openCL when IsOutOfMemory(openCL.Error) => $"out of memory ({openCL.Error})",
            CLException openCL => $"OpenCL error {openCL.Error}",
            CudaException cuda => $"{cuda.Message} ({cuda.Error})",
            _ => error.Message.ReplaceLineEndings(" ").TrimEnd('.'),
        };

    /// <summary>
    /// Whether a smaller batch might succeed. A driver may refuse memory at a buffer's creation, at its first use, or
    /// only when the host waits. OpenCL then uses codes that a lost device gives too, so only trying can tell.
    /// </summary>
    public static bool MayBeLackOfMemory(Exception error) =>
        error switch
        {
            CLException { Error: CommandFailed or CLError.CL_OUT_OF_RESOURCES } => true,
            CLException openCL => IsOutOfMemory(openCL.Error),
            CudaException cuda => cuda.Error == nameof(CudaError.CUDA_ERROR_OUT_OF_MEMORY),
            _ => error is OutOfMemoryException,
        };

    private static bool IsOutOfMemory(CLError error) =>
        error
            is CLError.CL_MEM_OBJECT_ALLOCATION_FAILURE
                or CLError.CL_OUT_OF_HOST_MEMORY
                or CLError.CL_INVALID_BUFFER_SIZE;
}
