using CoVaR.Gpu.Backends.Device;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace CoVaR.Gpu.Tests.Device;

/// <summary>
/// The other tests prove only as much as the stand-ins are late and strict. These misuse them on purpose.
/// </summary>
public class StandInTests
{
    private const int Length = 4;

    public static TheoryData<Backend> Backends => [Backend.Cuda, Backend.OpenCL];

    [SkippableTheory]
    [MemberData(nameof(Backends))]
    public void Copies_and_launches_are_done_in_order_and_only_when_the_host_waits(Backend backend)
    {
        using var session = Open(backend);
        using var buffer = session.Accelerator.Allocate1D<double>(Length);
        var source = GC.AllocateArray<double>(Length, pinned: true);
        var target = GC.AllocateArray<double>(Length, pinned: true);

        buffer.View.BaseView.CopyFromCPUUnsafeAsync(ref source[0], Length);
        StartDoubling(session, buffer.View, Length);
        buffer.View.BaseView.CopyToCPUUnsafeAsync(ref target[0], Length);
        Array.Fill(source, 21);
        Assert.Equal(new double[Length], target);

        session.Wait();
        Assert.Equal([42, 42, 42, 42], target);
        GC.KeepAlive(source);
    }

    [SkippableTheory]
    [MemberData(nameof(Backends))]
    public void Memory_is_claimed_at_first_use_and_starts_as_NaN(Backend backend)
    {
        using var session = Open(backend);
        using var limit = StandIns.Driver(backend).Set("MEMORY", Length * sizeof(double));
        using var first = session.Accelerator.Allocate1D<double>(Length);
        using var second = session.Accelerator.Allocate1D<double>(Length);

        Assert.All(second.GetAsArray1D(), value => Assert.True(double.IsNaN(value)));
        Assert.True(DriverErrors.MayBeLackOfMemory(Assert.ThrowsAny<AcceleratorException>(() => first.GetAsArray1D())));
    }

    [SkippableTheory]
    [InlineData(Backend.Cuda, "CUDA_ERROR_ILLEGAL_ADDRESS")]
    [InlineData(Backend.OpenCL, "CL_EXEC_STATUS_ERROR_FOR_EVENTS_IN_WAIT_LIST")]
    public void A_kernel_that_overruns_its_buffer_fails_late_and_ruins_the_context(Backend backend, string error)
    {
        using var session = Open(backend);
        var buffer = session.Accelerator.Allocate1D<double>(Length);
        var clear = session.Accelerator.LoadAutoGroupedStreamKernel<Index1D, ArrayView<double>>(Clear);

        clear(Length + 1, buffer.View);
        AssertFails(error, session.Wait);
        Assert.ThrowsAny<AcceleratorException>(() => buffer.GetAsArray1D());
    }

    [SkippableTheory]
    [InlineData(Backend.Cuda, "CUDA_ERROR_ILLEGAL_ADDRESS")]
    [InlineData(Backend.OpenCL, "CL_INVALID_CONTEXT")]
    public void A_kernel_cannot_use_another_contexts_buffer(Backend backend, string error)
    {
        using var owner = Open(backend);
        using var other = Open(backend);
        using var buffer = owner.Accelerator.Allocate1D<double>(Length);
        owner.Upload<double>(new double[Length], buffer.View);

        AssertFails(error, () =>
        {
            StartDoubling(other, buffer.View, Length);
            other.Wait();
        });
    }

    [SkippableTheory]
    [InlineData(Backend.Cuda, "CUDA_ERROR_INVALID_VALUE", "CUDA_ERROR_INVALID_VALUE")]
    [InlineData(Backend.OpenCL, "CL_INVALID_VALUE", "CL_INVALID_MEM_OBJECT")]
    public void A_copy_past_a_buffers_end_or_from_a_freed_one_is_refused(Backend backend, string overrun, string freed)
    {
        using var session = Open(backend);
        var buffer = session.Accelerator.Allocate1D<double>(Length);
        var handle = buffer.NativePtr;

        Read(session, handle, Length);
        AssertFails(overrun, () => Read(session, handle, Length + 1));
        buffer.Dispose();
        AssertFails(freed, () => Read(session, handle, Length));
    }

    [SkippableFact]
    public void CUDA_refuses_a_thread_that_has_no_context()
    {
        using var session = Open(Backend.Cuda);
        var error = CudaError.CUDA_SUCCESS;
        var thread = new Thread(() => error = CudaAPI.CurrentAPI.AllocateMemory(out _, sizeof(double)));
        thread.Start();
        thread.Join();
        Assert.Equal(CudaError.CUDA_ERROR_INVALID_CONTEXT, error);
    }

    private static void Twice(Index1D thread, ArrayView<double> values) => values[thread] *= 2;

    private static void Clear(Index1D thread, ArrayView<double> values) => values[thread] = 0;

    private static DeviceSession Open(Backend backend) => new(StandIns.Device(backend));

    private static void StartDoubling(DeviceSession session, ArrayView<double> values, int threads) =>
        session.Accelerator.LoadAutoGroupedStreamKernel<Index1D, ArrayView<double>>(Twice)(threads, values);

    private static void AssertFails(string error, Action misuse)
    {
        var cause = DriverErrors.Describe(Assert.ThrowsAny<AcceleratorException>(misuse));
        Assert.Contains(error, cause, StringComparison.Ordinal);
    }

    /// <summary>Calls the driver itself, since ILGPU would catch these mistakes first.</summary>
    private static unsafe void Read(DeviceSession session, nint buffer, int length)
    {
        var target = stackalloc double[length];
        var bytes = length * sizeof(double);
        var stream = session.Accelerator.DefaultStream;
        session.Accelerator.Bind();
        if (stream is CLStream)
        {
            CLException.ThrowIfFailed(CLAPI.CurrentAPI.ReadBuffer(stream, buffer, false, 0, bytes, (nint)target));
        }
        else
        {
            CudaException.ThrowIfFailed(CudaAPI.CurrentAPI.MemcpyAsync((nint)target, buffer, bytes, stream));
        }

        session.Wait();
    }
}
