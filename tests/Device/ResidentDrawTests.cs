using System.Text.Json;
using CoVaR.Gpu.Backends.Device;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Tests.Device;

/// <summary>Draws stay on a device and are summarised there, and where they cannot stay the results are the same.</summary>
public class ResidentDrawTests
{
    private static readonly Panel Panel = Panels.Simulated(dates: 60, firms: 2, regressors: 1);

    /// <summary>The first round falls short, so the draws are moved on the shelf too.</summary>
    private static readonly FitSettings Brief = new()
    {
        Systems = ["SYS"],
        Taus = [0.2],
        Chains = 64,
        Warmup = 16,
        Thin = 1,
        Ess = 300,
    };

    [SkippableTheory]
    [InlineData(Backend.Cuda, QuantileModel.Static, Pooling.None)]
    [InlineData(Backend.OpenCL, QuantileModel.Static, Pooling.Levels)]
    [InlineData(Backend.OpenCL, QuantileModel.Volatility, null)]
    [InlineData(Backend.OpenCL, QuantileModel.Dynamic, null)]
    public void Draws_come_back_only_when_they_are_asked_for(Backend backend, QuantileModel model, Pooling? pool)
    {
        var panel = Panels.Simulated(dates: 80, firms: 1, regressors: 1);
        var settings = Brief with { Models = [model], Pool = pool, Draws = 40 };
        var session = StandIns.Session(backend);
        var driver = StandIns.Driver(backend);
        (InstitutionResult Result, long Bytes) Fit(bool keepsDraws)
        {
            var before = driver.Get("DOWNLOADED");
            var result = StandIns.Fit([session], panel, settings with { KeepDraws = keepsDraws }, new() { SmootherOnDevice = true }).Institutions[0];
            return (result, driver.Get("DOWNLOADED") - before);
        }

        var summaries = Fit(keepsDraws: false);
        var withDraws = Fit(keepsDraws: true);

        var parameters = withDraws.Result.Fits.SelectMany(fit => fit.Parameters).ToList();
        var drawBytes = sizeof(double) * parameters.Sum(parameter => parameter.Draws.Count);
        var pathBytes = model == QuantileModel.Dynamic ? sizeof(float) * 4 * 80 * 64 * 40 : 0;
        Assert.InRange(summaries.Bytes, 1, (drawBytes + pathBytes) / 4);

        // A fit may store more values than it lists, but its paths are never asked for.
        Assert.InRange(withDraws.Bytes - summaries.Bytes, drawBytes, (2 * drawBytes) + (pathBytes / 4));
        Assert.Equal(JsonSerializer.Serialize(summaries.Result.Series), JsonSerializer.Serialize(withDraws.Result.Series));
        Assert.All(parameters, parameter => Assert.Equal(parameter.Draws.Average(), parameter.Estimate.Mean, 1e-9));
    }

    /// <summary>The limits run from a shelf that holds some fits, through one that must be emptied, to no room for any summary.</summary>
    [SkippableTheory]
    [InlineData(Backend.Cuda, 0)]
    [InlineData(Backend.OpenCL, 1)]
    public void Too_little_memory_to_keep_or_summarise_draws_changes_no_result(Backend backend, int lateErrors)
    {
        DeviceSession[] device = [StandIns.Session(backend)];
        var driver = StandIns.Driver(backend);
        var expected = Text(StandIns.Fit(device, Panel, Brief));
        var buffers = driver.Get("BUFFERS");
        using var late = driver.Set("LATE_ERRORS", lateErrors);
        foreach (var bytes in new[] { 400_000, 100_000, 20_000 })
        {
            Assert.Equal(expected, Text(StandIns.Fit(device, Panel, Brief, new() { DeviceMemory = bytes })));
            using var little = driver.Set("MEMORY", bytes);
            Assert.Equal(expected, Text(StandIns.Fit(device, Panel, Brief)));
        }

        Assert.Equal(buffers, driver.Get("BUFFERS"));
    }

    [SkippableTheory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_shelf_that_is_emptied_between_rounds_loses_no_draw(int problem)
    {
        double[] Sample(bool evicts)
        {
            using var card = new Card(StandIns.Session(Backend.Cuda), new ComputeOptions { SmootherOnDevice = true });
            var set = SelfTest.Problems()[problem];
            foreach (var length in new[] { 4, 6 })
            {
                var fit = PackedFit.OpenRound([set], new Workers(1))[0];
                card.Shelf.Open([set.Draws]);
                Assert.True(!evicts || length == 4 || card.Shelf.Evict());
                ResidentBatch.Run(card, [.. Chain.AllOf(fit)], CancellationToken.None);
                set.Draws.Extend(length, every: 2);
            }

            return [.. set.Draws[0], .. (set.Draws.PathsAt(1) ?? []).Select(level => (double)level)];
        }

        Assert.Equal(Sample(evicts: false), Sample(evicts: true));
    }

    [SkippableFact]
    public void Memory_refused_at_any_one_launch_of_a_whole_fit_changes_no_result()
    {
        DeviceSession[] device = [StandIns.Session(Backend.Cuda)];
        var settings = Brief with { Institutions = ["F0"], Chains = 8, Ess = 100 };
        var driver = StandIns.Driver(Backend.Cuda);
        var expected = Text(StandIns.Fit(device, Panel, settings));
        using var late = driver.Set("LATE_ERRORS", 1);
        var launch = 0;
        bool wasRefused;
        do
        {
            using var refusal = driver.Set("REFUSE_LAUNCH", ++launch);
            Assert.Equal(expected, Text(StandIns.Fit(device, Panel, settings)));
            wasRefused = driver.Get("REFUSE_LAUNCH") == 0;
        } while (wasRefused);

        // Sweeps, a review, a gathering and the formulas take four launches at the very least.
        Assert.InRange(launch, 5, int.MaxValue);
    }

    [SkippableFact]
    public void A_wrong_square_root_fails_the_self_test_of_the_summaries()
    {
        using var wrong = StandIns.Driver(Backend.Cuda).Set("MISCOMPILE", 1);
        using var device = new DeviceBackend([new DeviceSession(StandIns.Device(Backend.Cuda))], new());
        Assert.StartsWith("its summaries differ", SummarySelfTest.Fault(device, SelfTest.ToSummarise(smootherOnDevice: false)), StringComparison.Ordinal);
    }

    [Fact]
    public void Stretches_of_a_shelf_never_overlap_and_all_come_back()
    {
        var random = new Random(1);
        var free = new FreeList(1000);
        var held = new List<(int Start, int Size)>();
        for (var step = 0; step < 5000; step++)
        {
            var size = random.Next(1, 90);
            if (random.Next(2) == 0 && free.Take(size) is { } start)
            {
                Assert.InRange(start, 0, 1000 - size);
                Assert.DoesNotContain(held, other => start < other.Start + other.Size && other.Start < start + size);
                held.Add((start, size));
            }
            else if (held.Count > 10)
            {
                var index = random.Next(held.Count);
                free.Return(held[index].Start, held[index].Size);
                held.RemoveAt(index);
            }
        }

        held.ForEach(stretch => free.Return(stretch.Start, stretch.Size));
        Assert.Equal(0, free.Take(1000));
    }

    private static string Text(FitResult result) => JsonSerializer.Serialize(result.Institutions);
}
