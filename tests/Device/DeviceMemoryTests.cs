using CoVaR.Gpu.Backends.Device;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Tests.Device;

/// <summary>
/// Whatever befalls the host's memory or the device's, the draws are those of an undisturbed run, bit for bit.
/// </summary>
public class DeviceMemoryTests
{
    public static TheoryData<Backend, bool> Arrangements =>
        new()
        {
            { Backend.Cuda, false },
            { Backend.Cuda, true },
            { Backend.OpenCL, false },
            { Backend.OpenCL, true },
        };

    [SkippableTheory]
    [MemberData(nameof(Arrangements))]
    public void A_collection_in_the_middle_of_every_copy_changes_no_draw(Backend backend, bool smootherOnDevice)
    {
        var expected = Sample(backend, smootherOnDevice);
        using var collections = StandIns.Driver(backend).CollectDuringCopies();
        Assert.Equal(expected, Sample(backend, smootherOnDevice));
    }

    [SkippableTheory]
    [MemberData(nameof(Arrangements))]
    public void Memory_refused_at_creation_shrinks_the_batches(Backend backend, bool smootherOnDevice) =>
        AssertShrinks(backend, smootherOnDevice, "LARGEST", bytes: 30_000);

    [SkippableTheory]
    [MemberData(nameof(Arrangements))]
    public void Memory_refused_at_first_use_shrinks_the_batches(Backend backend, bool smootherOnDevice) =>
        AssertShrinks(backend, smootherOnDevice, "MEMORY", bytes: 50_000);

    [SkippableTheory]
    [MemberData(nameof(Arrangements))]
    public void Memory_refused_only_when_the_host_waits_shrinks_the_batches(Backend backend, bool smootherOnDevice)
    {
        using var late = StandIns.Driver(backend).Set("LATE_ERRORS", 1);
        AssertShrinks(backend, smootherOnDevice, "MEMORY", bytes: 50_000);
    }

    /// <summary>By a late launch some draws are stored, and the chains with short rounds have ended.</summary>
    [SkippableTheory]
    [MemberData(nameof(Arrangements))]
    public void A_batch_that_fails_at_any_one_launch_runs_again_from_its_start(Backend backend, bool smootherOnDevice)
    {
        var expected = Sample(backend, smootherOnDevice);
        var driver = StandIns.Driver(backend);
        using var late = driver.Set("LATE_ERRORS", 1);
        var launch = 0;
        bool wasRefused;
        do
        {
            using var refusal = driver.Set("REFUSE_LAUNCH", ++launch);
            Assert.Equal(expected, Sample(backend, smootherOnDevice));
            wasRefused = driver.Get("REFUSE_LAUNCH") == 0;
        } while (wasRefused);

        // Two models over two rounds take four launches at the very least.
        Assert.InRange(launch, 5, int.MaxValue);
    }

    /// <summary>The limit must hold one chain, and not a whole batch.</summary>
    private static void AssertShrinks(Backend backend, bool smootherOnDevice, string limit, int bytes)
    {
        var expected = Sample(backend, smootherOnDevice);
        var driver = StandIns.Driver(backend);
        var refusals = driver.Get("REFUSALS");
        var buffers = driver.Get("BUFFERS");
        using var little = driver.Set(limit, bytes);

        Assert.Equal(expected, Sample(backend, smootherOnDevice));
        Assert.NotEqual(refusals, driver.Get("REFUSALS"));
        Assert.Equal(buffers, driver.Get("BUFFERS"));
    }

    /// <summary>
    /// Two rounds, so that the state which the first leaves counts too. One fit's first round is the longer.
    /// </summary>
    private static double[] Sample(Backend backend, bool smootherOnDevice)
    {
        var options = new ComputeOptions { SmootherOnDevice = smootherOnDevice };
        using var device = new DeviceBackend([StandIns.Session(backend)], options, owns: false);
        ChainSet[] sets = [.. SelfTest.Problems(), .. SelfTest.Problems()];
        sets[^1].Draws.Extend(3);
        device.Advance(sets, new Workers(1));
        Array.ForEach(sets, set => set.Draws.Extend(4));
        device.Advance(sets, new Workers(1));
        return [.. sets.SelectMany(Draws)];
    }

    private static IEnumerable<double> Draws(ChainSet set) =>
        Enumerable.Range(0, set.Regression.Parameters).SelectMany(parameter => set.Draws[parameter]);
}
