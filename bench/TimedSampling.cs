using System.Diagnostics;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Bench;

/// <summary>Sampling alone: finding the mode, tuning, warm-up and draws, with no summaries.</summary>
/// <param name="Seconds">The wall-clock time.</param>
/// <param name="Sweeps">The sweeps of all chains, warm-up included.</param>
/// <param name="Ess">The bulk ESS of the worst parameter.</param>
internal sealed record TimedSampling(double Seconds, double Sweeps, double Ess)
{
    public double MicrosecondsPerSweep => 1e6 * Seconds / Sweeps;

    public double EssPerSecond => Ess / Seconds;

    /// <summary>The design of one equation of the settings' only institution.</summary>
    public static FitDesign Design(Panel panel, FitSettings settings, Equation equation)
    {
        var fit = Plan.Of([new Scenario("", panel, settings)])[0].Fits.Single(planned => planned.Equation == equation);
        return fit.Model.Prepare(fit).Design!;
    }

    /// <summary>Runs the fixed number of draws that the design's settings ask for.</summary>
    public static TimedSampling Of(FitDesign design, IBackend backend, int threads = 1)
    {
        var (settings, clock) = (design.Fit.Settings, Stopwatch.StartNew());
        var run = new SamplingRun(design.Regression, settings, design.Fit.StreamKey, backend.DefaultChains(settings.Ess), design.ParameterForms);
        backend.Advance([run.Set], new Workers(threads));
        var (seconds, draws) = (clock.Elapsed.TotalSeconds, run.Set.Draws);
        var review = backend.Summariser.Review([run.Job], new Workers(threads))[0];
        return new TimedSampling(
            seconds,
            (double)draws.Chains * (run.Set.Plan.Warmup + (draws.Length * draws.Thin)),
            review.Diagnoses.Min(diagnosis => diagnosis.EssBulk)
        );
    }
}
