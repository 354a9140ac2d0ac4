using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Kernels.Static;
using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// The entry points that ILGPU compiles for sampling. Sizes are arguments, so each compiles once for a device whatever the fits. The
/// tests compile and check every public method here and in <see cref="SummaryKernels"/>.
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
            var made = fit.DrawsAfter(sweep);
            if (fit.DrawsAfter(sweep + 1) > made)
            {
                var coordinates = new DeviceCursor(launch.Data, fit.Coordinates, 1);
                if (fit.Shelved >= 0)
                {
                    WriteDraw(fit.Shape, coordinates, state, new DeviceCursor(launch.Shelf, fit.Shelved + made, fit.ShelfStride));
                }
                else
                {
                    WriteDraw(fit.Shape, coordinates, state, draw);
                    draw = draw.At(launch.DrawSlots);
                }
            }
        }
    }

    /// <summary>Writes the coefficients in the regression's own coordinates, σ, each trend's s², and then each date's levels.</summary>
    private static void WriteDraw(in Shape shape, DeviceCursor coordinates, DeviceCursor state, DeviceCursor draw)
    {
        var count = shape.Coefficients;
        for (var coefficient = 0; coefficient < count; coefficient++)
        {
            var value = coordinates[coefficient];
            for (var axis = 0; axis < count; axis++)
            {
                value += state[Slot.Coefficients + axis] * coordinates[((axis + 1) * count) + coefficient];
            }

            draw[coefficient] = value;
        }

        for (var scale = 0; scale <= shape.Trends; scale++)
        {
            draw[count + scale] = state[Slot.Sigma + scale];
        }

        for (var slot = shape.Paths; slot < shape.CarriedSlots; slot++)
        {
            // A store keeps paths as singles, wherever it is.
            draw[count + 1 + shape.Trends + slot - shape.Paths] = (float)state[slot].Value;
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
