using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Sampling;
using ILGPU.Runtime;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// Runs a round of dynamic chains with the device drawing ω and the inverse gammas, and the CPU's batched smoother the
/// states. The chains form two halves, so that the device works on one while the CPU works on the other.
/// </summary>
internal static class HybridBatch
{
    /// <summary>
    /// The memory, in slots, to allow for one chain of this shape. It counts the CPU's share, which is far the larger, so that
    /// a large device cannot exhaust the host.
    /// </summary>
    public static long SlotsPerChain(Shape shape) => KernelData.StateSlots(shape);

    public static void Run(DeviceSession device, Chain[] chains, Workers workers)
    {
        var groups = Bundle.Group(chains, LaneKernels.Widest.Width);
        var halves = new List<Half>();
        try
        {
            foreach (var half in groups.Index().GroupBy(group => group.Index % 2, group => group.Item))
            {
                halves.Add(new Half(device, [.. half]));
            }

            Half? onDevice = null;
            for (var sweep = 0; sweep <= halves.Max(half => half.Sweeps); sweep++)
            {
                foreach (var half in halves)
                {
                    // With one half only, it must come back from the device before the CPU can go on.
                    if (onDevice == half)
                    {
                        half.Fetch();
                        onDevice = null;
                    }

                    half.Smooth(sweep, workers);
                    onDevice?.Fetch();
                    onDevice = half.Send(sweep) ? half : null;
                }
            }
        }
        finally
        {
            halves.ForEach(half => half.Dispose());
        }
    }

    private sealed class Half : IDisposable
    {
        private readonly DeviceSession device;
        private readonly DeviceBuffers buffers;
        private readonly Bundle[] bundles;

        /// <summary>The fixed slots and the residuals of every chain, as the device lays them out.</summary>
        private readonly double[] exchanged;
        private readonly int threads;

        public Half(DeviceSession device, Chain[][] groups)
        {
            // Idle lanes go to the device too, so that a bundle's slots move as whole vectors.
            var width = LaneKernels.Widest.Width;
            var lanes = groups
                .SelectMany(group =>
                    Enumerable.Range(0, width).Select(lane => (Shape: Bundle.ShapeOf(group), group[Math.Min(lane, group.Length - 1)].Fit))
                )
                .ToList();
            var fits = lanes.Select(lane => lane.Fit).Distinct().ToList();
            var offsets = fits.Index().ToDictionary(fit => fit.Item, fit => fit.Index * Datum.Rows);
            var slots = Slot.Coefficients + lanes.Max(lane => lane.Shape.Dates);
            (this.device, threads, exchanged) = (device, lanes.Count, new double[lanes.Count * slots]);
            buffers = new DeviceBuffers(
                device,
                [.. lanes.Select(lane => new ThreadFit { Shape = lane.Shape, Data = offsets[lane.Fit] })],
                [.. fits.SelectMany(fit => KernelData.FixedSlots(fit.Set.Regression))],
                Shape.ScratchSlots + slots,
                0
            );
            bundles = Array.ConvertAll(groups, group => new Bundle(group, LaneKernels.Widest));
            Sweeps = bundles.Max(bundle => bundle.Sweeps);
        }

        public int Sweeps { get; }

        /// <summary>Ends the sweep before this one with what the device drew for it, and readies the residuals for this one.</summary>
        public void Smooth(int sweep, Workers workers) => workers.For(bundles.Length, index =>
            {
                var bundle = bundles[index];
                if (sweep > 0 && sweep <= bundle.Sweeps)
                {
                    Exchange(index, toDevice: false);
                    bundle.Run(SweepPart.States, sweep - 1);
                    bundle.Collect(sweep);
                }

                if (sweep < bundle.Sweeps)
                {
                    bundle.Run(SweepPart.Residuals, sweep);
                    Exchange(index, toDevice: true);
                }
            });

        /// <summary>Starts the device on a sweep, if one is left, and does not wait for it.</summary>
        public bool Send(int sweep)
        {
            if (sweep < Sweeps)
            {
                buffers.Launch.State.SubView(Shape.ScratchSlots * threads, exchanged.Length).CopyFromCPU(exchanged);
                device.Kernel(DeviceKernels.DynamicScales)(threads, buffers.Launch with { First = sweep });
            }

            return sweep < Sweeps;
        }

        public void Fetch() => buffers.Launch.State.SubView(Shape.ScratchSlots * threads, exchanged.Length).CopyToCPU(exchanged);

        public void Dispose()
        {
            Array.ForEach(bundles, bundle => bundle.Dispose());
            buffers.Dispose();
        }

        private void Exchange(int index, bool toDevice)
        {
            var bundle = bundles[index];
            var (width, shape) = (bundle.Width, bundle.Shape);
            for (var slot = 0; slot < Slot.Coefficients + shape.Dates; slot++)
            {
                var here = bundle.State.Slice((slot < Slot.Coefficients ? slot : shape.Residuals + slot - Slot.Coefficients) * width, width);
                var there = exchanged.AsSpan((slot * threads) + (index * width), width);
                (toDevice ? here : there).CopyTo(toDevice ? there : here);
            }
        }
    }
}
