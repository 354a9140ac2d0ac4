using System.Text.Json;
using CoVaR.Gpu.Backends;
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

    [SkippableTheory]
    [InlineData(Backend.Cuda, "LARGEST", "out of memory (CUDA_ERROR_OUT_OF_MEMORY)")]
    [InlineData(Backend.Cuda, "MEMORY", "out of memory (CUDA_ERROR_OUT_OF_MEMORY)")]
    [InlineData(Backend.OpenCL, "LARGEST", "out of memory (CL_INVALID_BUFFER_SIZE)")]
    [InlineData(Backend.OpenCL, "MEMORY", "out of memory (CL_MEM_OBJECT_ALLOCATION_FAILURE)")]
    public void No_memory_for_one_chain_is_an_error_with_the_cause(Backend backend, string limit, string cause)
    {
        var session = StandIns.Session(backend);
        using var tiny = StandIns.Driver(backend).Set(limit, 100);
        var error = Assert.Throws<DeviceException>(() => StandIns.Fit([session], Panel, Settings));
        Assert.Contains($"'{session.Info.Name}' failed: {cause}.", error.Message, StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData(Backend.Cuda, "unspecified launch failure")]
    [InlineData(Backend.OpenCL, "CL_OUT_OF_RESOURCES")]
    public void A_lost_device_is_a_clear_error_after_the_finished_results(Backend backend, string cause)
    {
        var panel = Panels.Simulated(dates: 20, firms: 5, regressors: 0);
        var settings = new FitSettings
        {
            Systems = ["SYS"],
            Warmup = 2,
            Draws = 1,
        };
        using var session = new DeviceSession(StandIns.Device(backend));
        using var device = new DeviceBackend([session], new(), owns: false);

        // Two fits fill the device, so the firms take several batches.
        settings = settings with { Chains = device.BatchFits(chains: 2) };
        var driver = StandIns.Driver(backend);
        using var restore = driver.Set("LOST", 0);
        var delivered = 0;
        void Lose()
        {
            delivered++;
            _ = driver.Set("LOST", 1);
        }

        var error = Assert.Throws<DeviceException>(() => StandIns.Fit([session], panel, settings, delivered: Lose));
        Assert.Matches($"failed: .*{cause}.* Finished results stand", error.Message);
        Assert.InRange(delivered, 1, 4);
    }

    [SkippableFact]
    public void An_OpenCL_error_in_the_self_test_is_named()
    {
        using var lost = StandIns.Driver(Backend.OpenCL).Set("LOST", 1);
        var (session, fault) = SelfTest.Open(StandIns.Device(Backend.OpenCL), false);
        Assert.Null(session);
        Assert.Equal("its self-test could not run: OpenCL error CL_OUT_OF_RESOURCES", fault);
    }

    [SkippableFact]
    public void A_wrong_kernel_fails_the_self_test_so_auto_runs_cpu_and_says_why()
    {
        using var wrong = StandIns.Driver(Backend.Cuda).Set("MISCOMPILE", 1);
        var choice = Choose(Backend.Auto, Job(QuantileModel.Static, ess: 5_000_000));
        Assert.Equal(Backend.Cpu, choice.Backend);
        Assert.Contains("'mock CUDA (CPU)': it failed its self-test", choice.Reason, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Auto_never_picks_a_processor_behind_OpenCL_and_a_named_back_end_never_falls_back()
    {
        using var none = StandIns.Driver(Backend.Cuda).Set("DEVICES", 0);
        Assert.NotEmpty(DeviceInfo.Find(Backend.OpenCL));
        Assert.Equal("no GPU was found", Choose(Backend.Auto, Job(QuantileModel.Static, ess: 5_000_000)).Reason);
        Assert.Contains(
            "The cuda back end found no device: its driver lists no device",
            Assert.Throws<InputException>(() => Choose(Backend.Cuda, [])).Message,
            StringComparison.Ordinal
        );
    }

    [SkippableFact]
    public void Auto_gives_a_large_shard_to_every_passing_GPU_with_the_results_of_one_and_keeps_a_small_job_on_cpu()
    {
        var expected = Text(StandIns.Fit([StandIns.Session(Backend.Cuda)], Panel, Settings));
        using var two = StandIns.Driver(Backend.Cuda).Set("DEVICES", 2);
        Assert.Contains("too little work", Choose(Backend.Auto, Job(QuantileModel.Static, ess: 1000)).Reason, StringComparison.Ordinal);
        Assert.Contains("too little work", Choose(Backend.Auto, Job(QuantileModel.Dynamic, ess: 5_000_000)).Reason, StringComparison.Ordinal);

        using var runner = Runner.Open(new ComputeOptions(), Job(QuantileModel.Static, ess: 5_000_000), isShard: true);
        Assert.Equal((Backend.Cuda, "2 × mock CUDA (CPU)"), (runner.Choice.Backend, runner.Choice.Device));
        Assert.Equal(expected, Text(StandIns.Fit(runner, Panel, Settings)));
    }

    /// <summary>The timings are given, since no test may rest on one.</summary>
    [SkippableFact]
    public void Auto_takes_the_back_end_that_was_faster_in_its_trial_unless_the_folder_was_begun_on_one()
    {
        _ = StandIns.Device(Backend.Cuda);
        BackendChoice With(double deviceSeconds)
        {
            var (backend, choice) = BackendSelection.Open(new ComputeOptions(), seconds: 100, tried => tried.Devices > 0 ? deviceSeconds : 10);
            backend.Dispose();
            return choice;
        }

        var faster = With(deviceSeconds: 4);
        Assert.Equal((Backend.Cuda, "in a brief trial of this job, mock CUDA (CPU) ran at 2.5 times the speed of the CPU"), (faster.Backend, faster.Reason));
        Assert.Equal(Backend.Cpu, With(deviceSeconds: 11).Backend);
        using var resumed = Runner.Open(new ComputeOptions(), Job(QuantileModel.Static, ess: 5_000_000), begunOn: Backend.Cpu);
        Assert.Equal("the folder was begun on it", resumed.Choice.Reason);
    }

    [SkippableFact]
    public void A_trial_times_a_device_and_leaves_its_results_as_they_were()
    {
        var session = StandIns.Session(Backend.Cuda);
        var settings = Settings with { Models = [QuantileModel.Static] };
        var device = new DeviceBackend([session], new(), owns: false);
        using var runner = new Runner(device, new BackendChoice(), threads: 2);
        Assert.InRange(BackendTrial.Seconds(device, [.. Job(QuantileModel.Static, ess: 1000)], threads: 2), double.Epsilon, double.MaxValue);
        Assert.Equal(Text(StandIns.Fit([session], Panel, settings)), Text(StandIns.Fit(runner, Panel, settings)));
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
