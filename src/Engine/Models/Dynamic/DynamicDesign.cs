using CoVaR.Gpu.Data;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Models.Linear;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;
using static System.FormattableString;

namespace CoVaR.Gpu.Models.Dynamic;

/// <summary>
/// A dynamic fit. Each trend's first level and slope are coefficients, so its columns are 1 and t, then any loading and t times
/// it, then the regressors. Every row of the window is a date of the regression, observed or not.
/// </summary>
internal sealed class DynamicDesign : LinearDesign
{
    public const string HuggingCode = "hugs-data";

    private const double DefaultHorizonYears = 5;
    private const int BetaLevel = 2;
    private const int BetaSlope = 3;

    public DynamicDesign(Fit fit, int[] rows)
        : base(fit, rows)
    {
        var prior = fit.Settings.Prior;
        var columns = Array.ConvertAll(ColumnsAt(rows, LoadingAt(rows)), column => OverWindow(column, missing: 0));
        var means = Columns.Filled(columns.Length, prior.CoefficientMean);
        var precisions = Columns.Filled(columns.Length, 1 / prior.CoefficientVariance);
        means.AsSpan(0, FirstRegressor).Clear();
        precisions.AsSpan(0, FirstRegressor).Fill(1 / prior.InitialStateVariance);
        Regression = new Regression
        {
            Tau = fit.Tau,
            Response = OverWindow(ResponseAt(rows), missing: double.NaN),
            Columns = columns,
            PriorMean = means,
            PriorPrecision = precisions,
            SigmaPrior = new InverseGammaPrior(prior.SigmaShape, prior.SigmaScale),
            Trends = Trends,
            StateVariances = HorizonVariances()[..Trends],
            StatePrior = EstimatesVariances ? new InverseGammaPrior(prior.StateShape, prior.StateScale) : null,
        };
        Parameters = [.. Slopes(FirstRegressor), Sigma(), .. StateVariances().Take(EstimatesVariances ? Trends : 0)];
    }

    public override Regression Regression { get; }

    public override IReadOnlyList<Parameter> Parameters { get; }

    public override string ConvergenceRemedy => EstimatesVariances ? "fix the horizon, or raise max-sweeps" : base.ConvergenceRemedy;

    private bool EstimatesVariances => DynamicModel.EstimatesVariances(Fit.Settings);

    private int Trends => Fit.Loading is null ? 1 : 2;

    private int FirstRegressor => 2 * Trends;

    private double BetaUnit => ResponseScale.Unit / LoadingScale.Unit;

    public override SystemResponse Response(Posterior posterior, int[] at)
    {
        var zeros = new double[at.Length];
        var units = Columns.Filled(at.Length, BetaUnit);
        double[][] weights = [.. Enumerable.Repeat(zeros, Regression.Coefficients)];
        weights[BetaLevel] = units;
        weights[BetaSlope] = Columns.Times(TimesOf(at), BetaUnit);
        var beta = new LinearForms(zeros, weights) { PathWeights = [zeros, units], PathDates = DatesOf(at) };
        return new StraightResponse(new Fitted(posterior, FormsAtZero(at)), new Fitted(posterior, beta));
    }

    /// <summary>σ and s² are held at their medians. Where s² is estimated or the fit hugs the data, no coverage has been shown.</summary>
    public override (Point Mode, Sandwich? Sandwich) Examine(PosteriorDraws draws, StaticMode roughFit)
    {
        var sigma = draws.Median(Regression.Coefficients);
        double[] variances = [.. Enumerable.Range(Regression.Coefficients + 1, Trends).Select(draws.Median)];
        var typical = Regression with { StateVariances = variances };
        var (coefficients, paths) = DynamicMode.Of(typical, roughFit, sigma);
        var mode = new Point([.. coefficients, sigma, .. variances], [.. paths.Chunk(Regression.Dates)]);
        return EstimatesVariances || Hugging(draws.Hits).Any()
            ? (mode, null)
            : (mode, new DynamicSandwich(typical, roughFit, sigma, draws.Residuals, FittedVariances(draws), Trends));
    }

    public override IEnumerable<Notice> Remarks(PosteriorDraws draws) => base.Remarks(draws).Concat(Hugging(draws.Hits));

    protected override LinearForms FormsAt(int[] at, double[]? loading)
    {
        var forms = InDataUnits(ColumnsAt(at, loading));
        return forms with { PathWeights = loading is null ? [forms.Weights[0]] : [forms.Weights[0], forms.Weights[BetaLevel]], PathDates = DatesOf(at) };
    }

    /// <summary>The posterior variance of each observation's quantile, in the regression's units.</summary>
    private double[] FittedVariances(PosteriorDraws draws)
    {
        var posterior = new Posterior
        {
            Mean = draws.Mean,
            Mode = draws.Mean,
            Sample = draws.Sample,
            Sandwich = null,
            Noise = "",
        };
        var job = FormulaProgram.Compile([new(new Fitted(posterior, LinearForms.Fitted(Regression)), 0, Averages: false)], Rows.Length, draws.SampleSize);
        draws.Summariser.Summarise([job], new Workers(1));
        return Array.ConvertAll(job.Requests[0].ByDate, estimate => estimate.Sd * estimate.Sd);
    }

    private int[] DatesOf(int[] at) => Array.ConvertAll(at, row => row - Fit.Window.From);

    private double[] TimesOf(int[] at) => Array.ConvertAll(DatesOf(at), date => (double)date);

    private double[][] ColumnsAt(int[] at, double[]? loading)
    {
        var ones = Columns.Filled(at.Length, 1);
        var times = TimesOf(at);
        return loading is null ? [ones, times, .. RegressorsAt(at)] : [ones, times, loading, Columns.Times(loading, times), .. RegressorsAt(at)];
    }

    private double[] OverWindow(double[] observed, double missing)
    {
        var values = Columns.Filled(Fit.Window.Through - Fit.Window.From, missing);
        for (var index = 0; index < Rows.Length; index++)
        {
            values[Rows[index] - Fit.Window.From] = observed[index];
        }

        return values;
    }

    /// <summary>s²_level = 3·var(y)/H³ and s²_β = s²_level/var(loading), from the observed rows alone.</summary>
    private double[] HorizonVariances()
    {
        double Variance(Series? series) =>
            series is null || Fit.Settings.Prior.IsScaled ? 1 : Vectors.Moments(Columns.Gather(series.Data, Rows)).Variance;
        var horizon = Fit.Settings.Horizon?.Periods
            ?? (DefaultHorizonYears * Frequency.PeriodsPerYear([.. Fit.Panel.Dates.Take(Fit.Window.From..Fit.Window.To)]));
        var level = 3 * Variance(Fit.Response) / Math.Pow(horizon, 3);
        return [level, level / Variance(Fit.Loading)];
    }

    private IEnumerable<Parameter> StateVariances()
    {
        yield return Rescaled("s2_level", Regression.Coefficients + 1, ResponseScale.Unit * ResponseScale.Unit);
        yield return Rescaled("s2_beta", Regression.Coefficients + 2, BetaUnit * BetaUnit);
    }

    /// <summary>A warning if the fit leaves under a third of the expected points in the tail, and that is no accident.</summary>
    private IEnumerable<Notice> Hugging(int below)
    {
        var isLowerTail = Fit.Tau <= 0.5;
        var beyond = isLowerTail ? below : Rows.Length - below;
        var expected = Math.Min(Fit.Tau, 1 - Fit.Tau) * Rows.Length;
        if (beyond < expected / 3 && expected - beyond > 2 * Math.Sqrt(expected))
        {
            var remedy = EstimatesVariances ? "fix the horizon at several years' worth of periods" : "use a longer horizon, or the static model";
            yield return new Notice(
                NoticeKind.Warning,
                HuggingCode,
                Invariant($"the fit hugs the data: {beyond} points lie {(isLowerTail ? "below" : "above")} it where {expected:0.#} are expected, ")
                    + $"so it will forecast badly; {remedy}"
            );
        }
    }
}
