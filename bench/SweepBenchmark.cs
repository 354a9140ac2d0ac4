using System.Globalization;

namespace CoVaR.Gpu.Bench;

/// <summary>The whole tool, report included, on every core: 44 and then 440 firms at ten levels, and the dynamic model on the paper's 19.</summary>
internal static class SweepBenchmark
{
    /// <summary>The bootstrap is timed on one firm in this many, and scaled up.</summary>
    private const int BootstrapEvery = 40;

    /// <remarks><paramref name="release"/> is the covar.dll of the first release, which then takes its turns too.</remarks>
    public static int Run(MarketData data, string? release)
    {
        var tenth = FitJob.Sweep(data, every: 10);
        var whole = FitJob.Sweep(data);
        var paper = new FitJob(new Dictionary<string, string[]>())
            .With("returns", data.Us19.Returns[0])
            .With("state", data.Us19.State[0])
            .With("firm", data.Us19.Firm[0])
            .With("system", "SP500")
            .With("tau", "0.025,0.05")
            .With("model", "dynamic")
            .With("backend", "cpu");

        Console.WriteLine(FitJob.Heading);
        var few = tenth.Run("Static, 44 firms", TimedProcess.Tool);
        var pooled = tenth.With("pool", "levels").Run("Pooled, 44 firms", TimedProcess.Tool);
        var volatility = tenth.With("model", "volatility").Run("Volatility, 44 firms", TimedProcess.Tool);
        var oneLevel = FitJob.Sp500(data).Run("Static, 440 firms, one level", TimedProcess.Tool);
        var all = whole.Run("Static, 440 firms", TimedProcess.Tool);
        var released = release is null ? null : whole.Run("Static, 440 firms, first release", release);
        var dynamic = paper.Run("Dynamic, 19 firms", TimedProcess.Tool);
        var releasedDynamic = release is null ? null : paper.Run("Dynamic, 19 firms, first release", release);
        PrintQuantreg(whole, all);

        var targets = new Targets();
        targets.AtLeast("per cent of fits converged", 100 * Math.Min(all.Converged, dynamic.Converged), 99);
        targets.AtMost("peak memory in MB", all.Run.PeakBytes / 1e6, 1000);
        targets.AtMost("processor time, all firms over a tenth of them", all.Over(few), 11);
        targets.AtMost("processor time, ten levels over one", all.Over(oneLevel), 11);
        targets.AtMost("processor time, pooled over plain", pooled.Over(few), 1.3);
        targets.AtMost("processor time, the volatility model over the static", volatility.Over(few), 2);
        if (released is not null && releasedDynamic is not null)
        {
            targets.AtLeast("processor time, the first release over this", released.Over(all), 3);
            targets.AtLeast("the same for the dynamic model", releasedDynamic.Over(dynamic), 2);
        }

        Array.ForEach([few, pooled, volatility, oneLevel, all, dynamic], run => run.JudgeEstimate(targets));
        return targets.ExitCode;
    }

    private static void PrintQuantreg(FitJob job, TimedFit ours)
    {
        var script = Path.Combine(AppContext.BaseDirectory, "quantreg.R");
        var output = TimedProcess.Run("Rscript", [script, job.Options["returns"][0], job.Options["state"][0], "SP500", $"{BootstrapEvery}"]).Output;
        var seconds = Array.ConvertAll(output.Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
        Console.WriteLine(
            $"\nR's quantreg on the 440 firms: {seconds[0]:0.0} processor seconds for point estimates, and about {seconds[1]:0} with bootstrap errors. "
                + $"Ours is {ours.Run.ProcessorSeconds / seconds[0]:0.0} times the first, and the second is {seconds[1] / ours.Run.ProcessorSeconds:0.0} times ours.\n"
        );
    }
}
