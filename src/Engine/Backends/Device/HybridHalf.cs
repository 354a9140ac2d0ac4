using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Sampling;
using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>The chains of a <see cref="HybridBatch"/> that pass between the CPU and the device together.</summary>
internal sealed class HybridHalf : IDisposable
{
    private readonly DeviceSession device;
    private readonly DeviceBuffers buffers;
    private readonly List<Bundle> bundles = [];

    /// <summary>The fixed slots and the residuals of every chain, as the device lays them out.</summary>
    private readonly double[] exchanged;

    public HybridHalf(DeviceSession device, Chain[][] groups)
    {
        this.device = device;
        var (fits, data) = Describe(groups);
        var exchangedSlots = fits.Max(fit => ExchangedSlots(fit.Shape));
        exchanged = new double[fits.Length * exchangedSlots];
        buffers = new DeviceBuffers(device, fits, data, Shape.ScratchSlots + exchangedSlots, drawSlots: 0);
        try
        {
            foreach (var group in groups)
            {
                bundles.Add(new Bundle(group, LaneKernels.Widest));
            }
        }
        catch
        {
            Dispose();
            throw;
        }

        Sweeps = bundles.Max(bundle => bundle.Sweeps);
    }

    /// <summary>The sweeps of the longest chain.</summary>
    public int Sweeps { get; }

    private static int Width => LaneKernels.Widest.Width;

    private int Threads => buffers.Launch.Threads;

    /// <summary>Where the device keeps <see cref="exchanged"/>: after every thread's scratch slots.</summary>
    private ArrayView<double> OnDevice => buffers.Launch.State.SubView(Shape.ScratchSlots * Threads, exchanged.Length);

    /// <summary>Whether any chain's sweep is conjugate. A Hamiltonian one draws no ω, and stays on the CPU.</summary>
    public bool NeedsDevice(int sweep) => bundles.Exists(bundle => sweep < bundle.Sweeps && DynamicSchedule.IsConjugate(bundle.Shape, sweep));

    /// <summary>Ends the sweep before this one, with what the device drew if it was conjugate, and readies this one's residuals.</summary>
    public void Smooth(int sweep, Workers workers) => workers.For(bundles.Count, index => Smooth(index, sweep));

    public void Upload() => device.Upload(exchanged, OnDevice);

    /// <summary>Starts the device on a sweep, and does not wait for it.</summary>
    public void Start(int sweep) => device.Start(DeviceKernels.DynamicScales, buffers.Launch with { First = sweep });

    public void Download() => device.Download(OnDevice, exchanged);

    public void Dispose()
    {
        bundles.ForEach(bundle => bundle.Dispose());
        buffers.Dispose();
    }

    private static int ExchangedSlots(Shape shape) => Slot.Coefficients + shape.Dates;

    /// <summary>
    /// A thread for each lane. Idle lanes get one too, so that a bundle's slots move as whole vectors.
    /// </summary>
    private static (ThreadFit[] Fits, double[] Data) Describe(Chain[][] groups)
    {
        var data = new List<double>();
        var offsets = new Dictionary<PackedFit, int>();
        var threads = new List<ThreadFit>();
        foreach (var group in groups)
        {
            var shape = Bundle.ShapeOf(group);
            for (var lane = 0; lane < Width; lane++)
            {
                var fit = group[Math.Min(lane, group.Length - 1)].Fit;
                if (offsets.TryAdd(fit, data.Count))
                {
                    data.AddRange(KernelData.FixedSlots(fit.Set.Regression));
                }

                threads.Add(new ThreadFit { Shape = shape, Data = offsets[fit] });
            }
        }

        return ([.. threads], [.. data]);
    }

    /// <summary>An exchanged slot in a bundle's own state, where the residuals do not follow the fixed slots.</summary>
    private static Span<double> InBundle(Bundle bundle, int slot)
    {
        var place = slot < Slot.Coefficients ? slot : bundle.Shape.Residuals + (slot - Slot.Coefficients);
        return bundle.State.Slice(place * Width, Width);
    }

    private Span<double> InExchange(int index, int slot) => exchanged.AsSpan((slot * Threads) + (index * Width), Width);

    private void Smooth(int index, int sweep)
    {
        var bundle = bundles[index];
        var slots = ExchangedSlots(bundle.Shape);
        if (sweep > 0 && sweep <= bundle.Sweeps)
        {
            var wasConjugate = DynamicSchedule.IsConjugate(bundle.Shape, sweep - 1);
            for (var slot = 0; wasConjugate && slot < slots; slot++)
            {
                InExchange(index, slot).CopyTo(InBundle(bundle, slot));
            }

            bundle.Run(wasConjugate ? SweepPart.States : SweepPart.Whole, sweep - 1);
            bundle.Collect(sweep);
        }

        if (sweep < bundle.Sweeps && DynamicSchedule.IsConjugate(bundle.Shape, sweep))
        {
            bundle.Run(SweepPart.Residuals, sweep);
            for (var slot = 0; slot < slots; slot++)
            {
                InBundle(bundle, slot).CopyTo(InExchange(index, slot));
            }
        }
    }
}
