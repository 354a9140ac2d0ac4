using System.Runtime.CompilerServices;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Kernels.Static;
using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>Slots that lie <paramref name="stride"/> apart in device memory. With one thread at each offset, a warp's accesses coalesce.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct DeviceCursor(ArrayView<double> memory, int offset, int stride) : ICursor<DeviceCursor, ScalarLane>
{
    public ScalarLane this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => memory[offset + (slot * stride)];
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => memory[offset + (slot * stride)] = value.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DeviceCursor At(int slot) => new(memory, offset + (slot * stride), stride);
}

/// <summary>What a thread needs to know of its chain's fit.</summary>
internal struct ThreadFit
{
    public Shape Shape;

    /// <summary>Where the fit's data begin. They are stored once for all its chains.</summary>
    public int Data;

    /// <summary>The sweeps of the round, warm-up included.</summary>
    public int Sweeps;

    public int Thin;

    /// <summary>The draws that the round has made once <paramref name="done"/> sweeps have run.</summary>
    public readonly int DrawsAfter(int done) => Math.Max(0, Math.Min(done, Sweeps) - Shape.Warmup) / Thin;
}

/// <summary>
/// The arguments of every kernel: one thread for each entry of <see cref="Fits"/>, running <see cref="Count"/> sweeps from
/// <see cref="First"/>.
/// </summary>
internal struct Launch
{
    public ArrayView<ThreadFit> Fits;
    public ArrayView<double> Data;

    /// <summary>Slot after slot, one value a thread.</summary>
    public ArrayView<double> State;

    /// <summary>This launch's draws, each of <see cref="DrawSlots"/> slots laid out like the state.</summary>
    public ArrayView<double> Draws;

    public int DrawSlots;
    public int Threads;
    public int First;
    public int Count;
}

/// <summary>
/// The entry points that ILGPU compiles. Sizes are arguments, so each compiles once for a device whatever the fits. The
/// tests compile and check every public method here.
/// </summary>
internal static class DeviceKernels
{
    public static void StaticSweeps(Index1D thread, Launch launch) => Run<StaticModel>(thread, launch);

    public static void DynamicSweeps(Index1D thread, Launch launch) => Run<DynamicModel>(thread, launch);

    /// <summary>The device's half of one dynamic sweep. Its state holds scratch slots, the fixed slots, then the residuals.</summary>
    public static void DynamicScales(Index1D thread, Launch launch)
    {
        var fit = launch.Fits[thread];
        var scratch = new DeviceCursor(launch.State, thread, launch.Threads);
        var state = scratch.At(Shape.ScratchSlots);
        ScaleUpdate<ScalarLane, DeviceCursor, DeviceCursor>.Run(
            fit.Shape,
            new DeviceCursor(launch.Data, fit.Data, 1),
            state,
            state.At(Slot.Coefficients),
            scratch,
            launch.First
        );
    }

    private static void Run<TModel>(int thread, Launch launch)
        where TModel : struct, IModel
    {
        var fit = launch.Fits[thread];
        var data = new DeviceCursor(launch.Data, fit.Data, 1);
        var state = new DeviceCursor(launch.State, thread, launch.Threads);
        var draw = new DeviceCursor(launch.Draws, thread, launch.Threads);
        var end = Math.Min(launch.First + launch.Count, fit.Sweeps);
        for (var sweep = launch.First; sweep < end; sweep++)
        {
            TModel.Sweep(fit.Shape, data, state, sweep);
            if (fit.DrawsAfter(sweep + 1) > fit.DrawsAfter(sweep))
            {
                for (var slot = 0; slot < fit.Shape.DrawSlots; slot++)
                {
                    draw[slot] = state[Slot.Sigma + slot];
                }

                draw = draw.At(launch.DrawSlots);
            }
        }
    }

    private interface IModel
    {
        static abstract void Sweep(in Shape shape, DeviceCursor data, DeviceCursor state, int sweep);
    }

    private readonly struct StaticModel : IModel
    {
        public static void Sweep(in Shape shape, DeviceCursor data, DeviceCursor state, int sweep) =>
            StaticSweep<ScalarLane, DeviceCursor, DeviceCursor>.Run(shape, data, state, sweep);
    }

    private readonly struct DynamicModel : IModel
    {
        public static void Sweep(in Shape shape, DeviceCursor data, DeviceCursor state, int sweep) =>
            DynamicSweep<ScalarLane, DeviceCursor, DeviceCursor>.Run(shape, data, state, sweep);
    }
}
