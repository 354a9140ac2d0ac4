using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Fitting;

/// <summary>How a fit ended. One that was skipped or failed has nothing but its summary.</summary>
internal sealed record FitOutcome(FitSummary Summary)
{
    /// <summary>The sets of rows whose quantiles are kept: those fitted, and those after them.</summary>
    private const int MostKept = 2;

    private readonly List<(int[] Rows, Fitted Quantile)> kept = [];

    public FitDesign? Design { get; init; }

    public PosteriorDraws? Draws { get; init; }

    /// <summary>Also null when only the mean was wanted.</summary>
    public Posterior? Posterior { get; init; }

    public static FitOutcome Without(Fit fit, FitStatus status, Notice reason, int observations) =>
        new(Heading(fit, status, [reason], observations));

    /// <summary>Summarises a run that has ended, as deeply as its fit asks.</summary>
    public static FitOutcome Of(FitDesign design, SamplingRun run, ISummariser summariser)
    {
        FitOutcome? outcome = null;
        run.Set.Attempt(() => outcome = Summarise(design, run, summariser));
        if (outcome?.Posterior is null)
        {
            run.Set.Draws.Release();
        }

        return outcome ?? Without(design.Fit, FitStatus.Failed, Advice.Failed(run.Set.Failure!), design.Rows.Length);
    }

    /// <summary>The fit's quantile at some rows. The latest are kept, since a median serves every level and a VaR every system.</summary>
    public Fitted QuantileAt(int[] rows)
    {
        lock (kept)
        {
            if (kept.Find(known => known.Rows.SequenceEqual(rows)).Quantile is { } found)
            {
                return found;
            }

            kept.Add((rows, new Fitted(Posterior!, Design!.FormsAt(rows))));
            kept.RemoveRange(0, Math.Max(0, kept.Count - MostKept));
            return kept[^1].Quantile;
        }
    }

    private static FitSummary Heading(Fit fit, FitStatus status, IReadOnlyList<Notice> notices, int observations) =>
        new()
        {
            System = fit.System?.Name,
            Institution = fit.Institution?.Name,
            Model = fit.Model.Key,
            Tau = fit.Tau,
            Equation = fit.Equation,
            Status = status,
            Notices = notices,
            Observations = observations,
        };

    private static FitOutcome Summarise(FitDesign design, SamplingRun run, ISummariser summariser)
    {
        var fit = design.Fit;
        var store = run.Set.Draws;
        var draws = new PosteriorDraws(design.Regression, store, run.Review!, summariser);
        var remarks = design.Remarks(draws);
        Notice[] notices = [.. run.Converged ? remarks : remarks.Prepend(Advice.Unconverged(design, run.Review!.Diagnoses))];
        var summary = Heading(fit, run.Converged ? FitStatus.Ok : FitStatus.Unconverged, notices, design.Rows.Length) with
        {
            Chains = store.Chains,
            Draws = store.Length,
            Thin = store.Thin,
            Leaning = design.Leaning,
            HitRate = (double)draws.Hits / design.Rows.Length,
        };
        var posterior = fit.Depth == Depth.Mean ? null : PosteriorOf(design, draws, run.Set.RoughFit);
        return new FitOutcome(fit.Depth == Depth.Whole ? WithParameters(summary, design, run, posterior!) : summary)
        {
            Design = design,
            Draws = draws,
            Posterior = posterior,
        };
    }

    /// <summary>
    /// Two quantiles of one return err together. The errors of an equation that is conditional on that return have mean zero
    /// given it, so they are uncorrelated with both.
    /// </summary>
    private static Posterior PosteriorOf(FitDesign design, PosteriorDraws draws, StaticMode roughFit)
    {
        var (mode, sandwich) = design.Examine(draws, roughFit);
        var equation = design.Fit.Equation;
        return new Posterior
        {
            Mean = draws.Mean,
            Mode = mode,
            Sample = draws.Sample,
            Sandwich = sandwich,
            Noise = (equation == Equation.Median ? Equation.Var : equation).ToString(),
        };
    }

    private static FitSummary WithParameters(FitSummary summary, FitDesign design, SamplingRun run, Posterior posterior)
    {
        var review = run.Review!;
        var coefficients = design.Regression.Coefficients;
        var parameters = new ParameterSummary[design.Parameters.Count];
        for (var index = 0; index < parameters.Length; index++)
        {
            var (name, form) = design.Parameters[index];
            var diagnosis = review.Diagnoses[index];
            var estimate = review.EstimateOf(index) with { Map = form.Offset + Vectors.Dot(form.Weights, posterior.Mode.Parameters) };
            if (!double.IsFinite(estimate.Map))
            {
                throw new ArithmeticException("the mode overflowed");
            }

            var isCoefficient = !form.Weights.AsSpan(coefficients).ContainsAnyExcept(0.0);
            if (isCoefficient && posterior.Sandwich is { } sandwich)
            {
                estimate = sandwich.BudgetOf(LinearForms.Repeating(form, coefficients)).Apply(estimate);
            }

            parameters[index] = new ParameterSummary
            {
                Name = name,
                Estimate = estimate,
                Mcse = Known(diagnosis.Mcse),
                Rhat = Known(diagnosis.Rhat),
                EssBulk = Known(diagnosis.EssBulk),
                EssTail = Known(diagnosis.EssTail),
                GewekeZ = Known(review.GewekeZ(index)),
                Draws = design.Fit.Settings.KeepDraws ? run.Set.Draws.Of(form).AsReadOnly() : [],
            };
        }

        var slowest = Enumerable.Range(0, parameters.Length).MinBy(index => parameters[index].EssBulk ?? 0);
        return summary with { Parameters = parameters, RankPlot = new RankPlot(parameters[slowest].Name, review.RankCounts(slowest)) };
    }

    private static double? Known(double value) => double.IsFinite(value) ? value : null;
}
