using CoVaR.Gpu.Planning;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Summaries;

/// <summary>How a fit ended, with its posterior if it has one.</summary>
internal sealed record FitOutcome(FitSummary Summary, Posterior? Posterior)
{
    public static FitOutcome Without(Fit fit, FitStatus status, string message, int observations) =>
        new(Heading(fit, status, message, observations), null);

    /// <summary>Summarises a run that has ended.</summary>
    public static FitOutcome Of(FitDesign design, SamplingRun run)
    {
        FitOutcome? outcome = null;
        run.Set.Attempt(() => outcome = Summarise(design, run));
        return outcome
            ?? Without(
                design.Fit,
                FitStatus.Failed,
                $"{run.Set.Failure}; look for extreme values in the data, or try the scaled prior",
                design.Rows.Length
            );
    }

    private static FitSummary Heading(Fit fit, FitStatus status, string message, int observations) =>
        new()
        {
            System = fit.System?.Name,
            Institution = fit.Institution?.Name,
            Model = fit.Model,
            Tau = fit.Tau,
            Equation = fit.Equation,
            Status = status,
            Message = message,
            Observations = observations,
        };

    private static FitOutcome Summarise(FitDesign design, SamplingRun run)
    {
        var (fit, draws) = (design.Fit, run.Set.Draws);
        var posterior = new Posterior(design, run.Set);
        var summariser = new DrawSummariser();
        ParameterSummary[] parameters =
        [
            .. design.Parameters.Select(
                (parameter, index) =>
                {
                    var (values, diagnosis) = (run.Parameters[index], run.Diagnoses[index]);
                    var estimate = summariser.Summarise(values, posterior.ModeOf(parameter.Form));
                    var isCoefficient = parameter.Form.Weights.Skip(design.Regression.Coefficients).All(weight => weight == 0);
                    return new ParameterSummary
                    {
                        Name = parameter.Name,
                        Estimate = isCoefficient && posterior.Sandwich is { } sandwich ? sandwich.BudgetOf(parameter.Form).Apply(estimate) : estimate,
                        Mcse = Known(diagnosis.Mcse),
                        Rhat = Known(diagnosis.Rhat),
                        EssBulk = Known(diagnosis.EssBulk),
                        EssTail = Known(diagnosis.EssTail),
                        GewekeZ = Known(Geweke.Z(values.AsSpan(0, draws.Length))),
                        Draws = fit.Settings.KeepDraws ? values.AsReadOnly() : [],
                    };
                }
            ),
        ];

        var slowest = Enumerable.Range(0, parameters.Length).MinBy(index => parameters[index].EssBulk ?? 0);
        string?[] remarks =
        [
            run.Converged ? null : Advice.Unconverged(fit, parameters),
            Advice.ThinTail(fit, design.Rows.Length),
            Advice.Hugging(fit, posterior.Hits, design.Rows.Length),
        ];
        var summary = Heading(
            fit,
            run.Converged ? FitStatus.Ok : FitStatus.Unconverged,
            string.Join("; ", remarks.OfType<string>()),
            design.Rows.Length
        ) with
        {
            Chains = draws.Chains,
            Draws = draws.Length,
            Thin = draws.Thin,
            HitRate = (double)posterior.Hits / design.Rows.Length,
            Parameters = parameters,
            RankPlot = new RankPlot(parameters[slowest].Name, run.Diagnoses[slowest].RankCounts),
        };
        return new FitOutcome(summary, posterior);
    }

    private static double? Known(double value) => double.IsFinite(value) ? value : null;
}
