using System.Text.Json;
using CoVaR.Gpu.Backends.Device;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Running;

namespace CoVaR.Gpu.Tests.Device;

public class DeviceFaultTests
{
    private static readonly Panel Panel = Panels
        .Simulated(dates: 50, firms: 3)
        .Changed((name, row, value) => name == "F1" && row < 17 ? double.NaN : value);

    private static readonly FitSettings Settings = new()
    {
        Systems = ["SYS"],
        Taus = [0.2],
        Models = [QuantileModel.Static, QuantileModel.Dynamic],
        Chains = 10,
        Warmup = 16,
        Ess = 150,
        MaxSweeps = 3000,
    };

    [SkippableTheory]
    [InlineData(Backend.Cuda, false)]
    [InlineData(Backend.OpenCL, true)]
    public void A_tiny_memory_limit_changes_no_result(Backend backend, bool smootherOnDevice)
    {
        DeviceSession[] device = [StandIns.Session(backend)];
        var options = new ComputeOptions { SmootherOnDevice = smootherOnDevice };
        Assert.Equal(
            Text(StandIns.Fit(device, Panel, Settings, options)),
            Text(StandIns.Fit(device, Panel, Settings, options with { DeviceMemory = 60_000 }))
        );
        Assert.Contains(
            "One chain needs",
            Assert.Throws<DeviceException>(() => StandIns.Fit(device, Panel, Settings, options with { DeviceMemory = 1000 })).Message,
            StringComparison.Ordinal
        );
    }

    [SkippableFact]
    public void A_refused_allocation_shrinks_the_batches_and_changes_no_result()
    {
        DeviceSession[] device = [StandIns.Session(Backend.Cuda)];
        var expected = Text(StandIns.Fit(device, Panel, Settings));
        using (StandIns.Set("STANDIN_LARGEST", "30000"))
        {
            Assert.Equal(expected, Text(StandIns.Fit(device, Panel, Settings)));
        }

        using (StandIns.Set("STANDIN_LARGEST", "100"))
        {
            Assert.Matches(
                "'mock CUDA \\(CPU\\)' failed: out of memory",
                Assert.Throws<DeviceException>(() => StandIns.Fit(device, Panel, Settings)).Message
            );
        }
    }

    [SkippableFact]
    public void A_lost_device_is_a_clear_error_after_the_finished_results()
    {
        var (panel, lost) = (Panels.Simulated(dates: 20, firms: 5, regressors: 0), new List<IDisposable>());
        var settings = new FitSettings
        {
            Systems = ["SYS"],
            Chains = 1024,
            Warmup = 2,
            Draws = 1,
        };
        DeviceSession[] device = [StandIns.Session(Backend.Cuda)];
        var error = Record.Exception(() => StandIns.Fit(device, panel, settings, delivered: () => lost.Add(StandIns.Set("STANDIN_LOST", "1"))));
        lost.ForEach(setting => setting.Dispose());
        Assert.Matches("failed: .*launch failure.* Finished results stand", Assert.IsType<DeviceException>(error).Message);
        Assert.InRange(lost.Count, 1, 4);
    }

    [SkippableFact]
    public void A_wrong_kernel_fails_the_self_test_so_auto_runs_cpu_and_says_why()
    {
        _ = StandIns.Folder;
        using var wrong = StandIns.Set("STANDIN_MISCOMPILE", "1");
        var choice = Choose(Backend.Auto, Job(QuantileModel.Static, ess: 5_000_000));
        Assert.Equal(Backend.Cpu, choice.Backend);
        Assert.Contains("'mock CUDA (CPU)': it failed its self-test", choice.Reason, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Auto_never_picks_a_processor_behind_OpenCL_and_a_named_back_end_never_falls_back()
    {
        _ = StandIns.Folder;
        using var none = StandIns.Set("STANDIN_DEVICES", "0");
        Assert.NotEmpty(DeviceInfo.Find(Backend.OpenCL));
        Assert.Equal("no GPU was found", Choose(Backend.Auto, Job(QuantileModel.Static, ess: 5_000_000)).Reason);
        Assert.Contains(
            "The cuda back end found no device",
            Assert.Throws<InputException>(() => Choose(Backend.Cuda, [])).Message,
            StringComparison.Ordinal
        );
    }

    [SkippableFact]
    public void Auto_gives_a_large_job_to_every_passing_GPU_with_the_results_of_one_and_keeps_a_small_job_on_cpu()
    {
        var expected = Text(StandIns.Fit([StandIns.Session(Backend.Cuda)], Panel, Settings));
        using var two = StandIns.Set("STANDIN_DEVICES", "2");
        Assert.Contains("too little work", Choose(Backend.Auto, Job(QuantileModel.Static, ess: 1000)).Reason, StringComparison.Ordinal);
        Assert.Contains("too little work", Choose(Backend.Auto, Job(QuantileModel.Dynamic, ess: 5_000_000)).Reason, StringComparison.Ordinal);

        using var runner = Runner.Open(new ComputeOptions(), Job(QuantileModel.Static, ess: 5_000_000));
        Assert.Equal((Backend.Cuda, "2 × mock CUDA (CPU)"), (runner.Choice.Backend, runner.Choice.Device));
        Assert.Equal(expected, Text(StandIns.Fit(runner, Panel, Settings)));
    }

    [Fact]
    public void A_device_without_double_precision_is_refused_before_any_kernel_is_compiled() =>
        Assert.Equal(
            (null, "it has no double precision"),
            SelfTest.Open(new DeviceInfo(Backend.OpenCL, 99, "card", 1 << 30, true, "it has no double precision"), false)
        );

    [Theory]
    [InlineData(100, 300, 50)]
    [InlineData(100, 100, 150)]
    [InlineData(100, 0, 400)]
    [InlineData(1, 5000, 1)]
    public void Launches_are_sized_towards_150_milliseconds(int sweeps, int milliseconds, int next) =>
        Assert.Equal(next, LaunchPacer.Next(sweeps, TimeSpan.FromMilliseconds(milliseconds)));

    private static string Text(FitResult result) => JsonSerializer.Serialize(result.Institutions);

    private static IEnumerable<Fit> Job(QuantileModel model, int ess) =>
        Plan.Of([
                new Scenario(
                    "",
                    Panel,
                    new FitSettings
                    {
                        Systems = ["SYS"],
                        Taus = [0.01, 0.02, 0.03, 0.04, 0.05],
                        Models = [model],
                        Ess = ess,
                    }
                ),
            ])
            .SelectMany(unit => unit.Fits);

    private static BackendChoice Choose(Backend backend, IEnumerable<Fit> job)
    {
        using var runner = Runner.Open(new ComputeOptions { Backend = backend }, job);
        return runner.Choice;
    }
}
