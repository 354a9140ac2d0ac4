using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// Finds the drivers and lists their devices. Nothing else may: under WSL2, <c>Context.Builder.Cuda</c> sets an import
/// resolver each time it is called, and .NET allows an assembly only one.
/// </summary>
internal static class Drivers
{
    private static readonly Assembly Ilgpu = typeof(ILGPU.Context).Assembly;

    // An event, unlike a resolver, leaves a program that uses ILGPU itself free to set its own.
    static Drivers() => AssemblyLoadContext.GetLoadContext(Ilgpu)!.ResolvingUnmanagedDll += LoadVersioned;

    /// <summary>Every device of one back end, usable or not; none if its driver is missing.</summary>
    public static IReadOnlyList<ILGPU.Runtime.Device> Devices(Backend backend) =>
        backend switch
        {
            Backend.Cuda => CudaDevice.GetDevices(_ => true),
            Backend.OpenCL => CLDevice.GetDevices(_ => true),
            _ => [new CPUDevice(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 1, numMultiprocessors: 1)],
        };

    /// <summary>Why CUDA or OpenCL lists no device. ILGPU does not say, so this asks the driver.</summary>
    public static string WhyNoDevice(Backend backend)
    {
        if (!NativeLibrary.TryLoad(LibraryName(backend), Ilgpu, searchPath: null, out var library))
        {
            return "its driver is not installed";
        }

        var failure = backend == Backend.Cuda ? CudaStartFailure(library) : null;
        return failure is null ? "its driver lists no device" : $"its driver did not start: {failure}";
    }

    private static string LibraryName(Backend backend)
    {
        if (backend == Backend.Cuda)
        {
            return OperatingSystem.IsWindows() ? CudaAPI.LibNameWindows : CudaAPI.LibNameLinux;
        }

        return OperatingSystem.IsWindows() ? CLAPI.LibNameWindows : CLAPI.LibNameLinux;
    }

    /// <summary>
    /// Called when .NET finds no <c>libcuda.so</c> or <c>libOpenCL.so</c>. Those names often come only with a
    /// development package, while a driver always installs the versioned one.
    /// </summary>
    private static nint LoadVersioned(Assembly caller, string name)
    {
        string[] files = name switch
        {
            CudaAPI.LibNameLinux => ["/usr/lib/wsl/lib/libcuda.so.1", "libcuda.so.1"],
            CLAPI.LibNameLinux => ["libOpenCL.so.1"],
            _ => [],
        };
        foreach (var file in files)
        {
            if (caller == Ilgpu && NativeLibrary.TryLoad(file, out var library))
            {
                return library;
            }
        }

        return 0;
    }

    /// <summary>The error with which the driver starts, as after an update that awaits a restart; or null.</summary>
    private static unsafe string? CudaStartFailure(nint library)
    {
        if (!NativeLibrary.TryGetExport(library, "cuInit", out var start))
        {
            return "it has no cuInit";
        }

        var error = ((delegate* unmanaged<uint, CudaError>)start)(0);
        if (error is CudaError.CUDA_SUCCESS or CudaError.CUDA_ERROR_NO_DEVICE)
        {
            return null;
        }

        // The text is a constant of the driver's. It stays null if the driver does not know the code.
        nint text = 0;
        if (NativeLibrary.TryGetExport(library, "cuGetErrorString", out var describe))
        {
            _ = ((delegate* unmanaged<CudaError, nint*, CudaError>)describe)(error, &text);
        }

        return $"{Marshal.PtrToStringAnsi(text) ?? "unknown error"} (CUDA error {(int)error})";
    }
}
