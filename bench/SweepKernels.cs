using BenchmarkDotNet.Attributes;
using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Bench;

/// <summary>One chain's sweep of a <c>covar</c> fit with 470 dates and nine regressors, at each vector width that the processor has.</summary>
[MemoryDiagnoser]
public class SweepKernels
{
    private const int Chains = 8;
    private const int Sweeps = 64;

    private Bundle[] bundles = [];
    private int next;

    public static IEnumerable<int> Widths =>
        Enumerable.Range(0, 3).Select(doubling => 128 << doubling).Where(bits => bits <= 64 * LaneKernels.Widest.Width);

    [ParamsSource(nameof(Widths))]
    public int Bits { get; set; }

    [Params(QuantileModel.Static, QuantileModel.Dynamic)]
    public QuantileModel Model { get; set; }

    [Params(Sampler.Gibbs, Sampler.Fast)]
    public Sampler Sampler { get; set; }

    [GlobalSetup]
    public void WarmUp()
    {
        LaneKernels kernels = Bits switch
        {
            128 => new LaneKernels<Lane128>(),
            256 => new LaneKernels<Lane256>(),
            _ => new LaneKernels<Lane512>(),
        };
        var panel = new SimulatedMarket(470, 9, Errors.HeavyTailed, seed: 1).Panel;
        var design = TimedSampling.Design(
            panel,
            new FitSettings
            {
                Systems = ["SYSTEM"],
                Taus = [0.025],
                Models = [Model],
            },
            Equation.Covar
        );
        var set = new ChainSet(design.Regression, new ChainPlan(Sampler, 1, Chains, 1, 256), 1);
        set.Draws.Extend(1);
        new CpuBackend(kernels).Advance([set], new Workers(1));
        bundles =
        [
            .. Bundle.Group(Chain.AllOf(PackedFit.OpenRound([set], new Workers(1))[0]), kernels.Width).Select(chains => new Bundle(chains, kernels)),
        ];
    }

    [Benchmark(OperationsPerInvoke = Chains * Sweeps)]
    public void Sweep()
    {
        foreach (var bundle in bundles)
        {
            for (var sweep = next; sweep < next + Sweeps; sweep++)
            {
                bundle.Run(SweepPart.Whole, sweep);
            }
        }

        next += Sweeps;
    }

    [GlobalCleanup]
    public void Release() => Array.ForEach(bundles, bundle => bundle.Dispose());
}
