using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Device;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Tests.Device;

public class DevicePosteriorTests
{
    [SkippableTheory]
    [InlineData(Backend.Emulator, false)]
    [InlineData(Backend.Cuda, false)]
    [InlineData(Backend.Cuda, true)]
    [InlineData(Backend.OpenCL, false)]
    [InlineData(Backend.OpenCL, true)]
    public void Every_kernel_equals_the_CPU_lane_over_two_rounds_of_a_few_sweeps_and_compiles_once(Backend backend, bool fused)
    {
        static ChainSet[] Run(IBackend on)
        {
            var sets = SelfTest.Problems();
            on.Advance(sets, new Workers(2));
            Array.ForEach(sets, set => set.Draws.Extend(4));
            on.Advance(sets, new Workers(2));
            return sets;
        }

        var session = StandIns.Session(backend, fused);
        foreach (var smootherOnDevice in new[] { false, true })
        {
            using var device = new DeviceBackend([session], new() { SmootherOnDevice = smootherOnDevice }, owns: false);
            Assert.InRange(SelfTest.Difference(Run(new CpuBackend()), Run(device)), 0, 1e-8);
            Assert.Null(SummarySelfTest.Fault(device, SelfTest.ToSummarise(smootherOnDevice)));
        }

        Assert.Equal(GeneratedCodeTests.Entries.Length, session.Compilations);
    }

    [SkippableTheory]
    [InlineData(Backend.Cuda)]
    [InlineData(Backend.OpenCL)]
    public void The_fused_stand_ins_really_round_differently(Backend backend)
    {
        Needs.That(
            System.Runtime.Intrinsics.X86.Fma.IsSupported || System.Runtime.Intrinsics.Arm.AdvSimd.Arm64.IsSupported,
            "a processor with fused multiply-adds"
        );
        ChainSet[] On(bool fused)
        {
            var sets = SelfTest.Problems();
            using var device = new DeviceBackend([StandIns.Session(backend, fused)], new(), owns: false);
            device.Advance(sets, new Workers(1));
            Array.ForEach(sets, set => set.Draws.BringHome());
            return sets;
        }

        Assert.InRange(SelfTest.Difference(On(fused: false), On(fused: true)), 1e-17, 1e-8);
    }

    /// <summary>Five fits of 512 chains make 2,560, in one launch.</summary>
    [SkippableTheory]
    [InlineData(Backend.Cuda, false)]
    [InlineData(Backend.Cuda, true)]
    [InlineData(Backend.OpenCL, false)]
    [InlineData(Backend.OpenCL, true)]
    public void Thousands_of_short_chains_over_several_fits_reproduce_the_independent_samplers(Backend backend, bool fused) =>
        ReferencePosterior.AssertMatches(
            StandIns.Fit(
                [StandIns.Session(backend, fused)],
                Panels.Us19(),
                ReferencePosterior.Static with
                {
                    Institutions = ["JPM"],
                    Chains = 512,
                    Warmup = 48,
                    Draws = 8,
                    Thin = 2,
                }
            )
        );

    [SkippableTheory]
    [InlineData(Backend.Cuda, QuantileModel.Static, Sampler.Gibbs, false)]
    [InlineData(Backend.OpenCL, QuantileModel.Static, Sampler.Gibbs, false)]
    [InlineData(Backend.Cuda, QuantileModel.Dynamic, Sampler.Gibbs, false)]
    [InlineData(Backend.Cuda, QuantileModel.Dynamic, Sampler.Fast, true)]
    [InlineData(Backend.OpenCL, QuantileModel.Dynamic, Sampler.Fast, false)]
    [InlineData(Backend.OpenCL, QuantileModel.Dynamic, Sampler.Gibbs, true)]
    public void Under_the_devices_defaults_long_runs_agree_with_cpu(Backend backend, QuantileModel model, Sampler sampler, bool smootherOnDevice)
    {
        var panel = Panels.Simulated(dates: 40, firms: 1, regressors: 1).Changed((name, row, value) => name == "F0" && row == 9 ? double.NaN : value);
        var settings = new FitSettings
        {
            Systems = ["SYS"],
            Taus = [0.2],
            Models = [model],
            Sampler = sampler,
            Horizon = Horizon.Estimate,
            Prior = Prior.Scaled with { StateShape = 10, StateScale = 0.002 },
            Warmup = 200,
            Thin = 8,
        };
        var device = StandIns
            .Fit([StandIns.Session(backend, fused: true)], panel, settings, new() { SmootherOnDevice = smootherOnDevice })
            .Institutions[0];
        var cpu = Estimator.Fit(panel, settings with { Seed = 2, Ess = 4000 }, new() { Backend = Backend.Cpu }).Institutions[0];

        Assert.All(device.Fits, fit => Assert.Equal((FitStatus.Ok, 64), (fit.Status, fit.Chains)));
        Assert.All(cpu.Fits.SelectMany(fit => fit.Parameters).Zip(device.Fits.SelectMany(fit => fit.Parameters)), pair =>
            Statistical.AssertSameMean(pair.First, pair.Second)
        );
        Assert.All(cpu.Series[0].Measures.Zip(device.Series[0].Measures), pair =>
            Assert.Equal(pair.First.Covar.Mean, pair.Second.Covar.Mean, 4.5 * pair.First.Covar.Sd * Math.Sqrt((1.0 / 1000) + (1.0 / 2000)))
        );
    }
}
