using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>One coefficient of a volatility fit.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Values">What it multiplies at some rows, in the units of the returns, as a new array.</param>
/// <param name="PriorMean">The mean of its normal prior.</param>
/// <param name="PriorSd">The sd of that prior.</param>
internal sealed record Term(string Name, Func<int[], double[]> Values, double PriorMean, double PriorSd);

/// <summary>
/// What the volatility model's equations share. A quantile is a sum of terms, of which the first is a scale known beforehand.
/// Rows are divided by that scale, which leaves errors that are alike, with one density f at the quantile. σ is fixed at
/// τ(1 − τ)/f: the posterior is then as wide as the sampling error, and weighs the data against the priors as it should.
/// </summary>
internal abstract class ScaledDesign(Fit fit, int[] rows, Filters filters) : FitDesign(fit, rows)
{
    /// <summary>State and firm variables count for at most this many sds: leverage passes through infinity as equity changes sign.</summary>
    private const double MostSds = 3;

    /// <summary>The prior sd of the change in the quantile for one sd of a variable, as a share of the quantile.</summary>
    private const double VariableSd = 0.05;

    /// <summary>When levels are pooled, the prior sd of the quantile about that of the fitted tail, as a share of it.</summary>
    private const double PooledSd = 0.12;

    /// <summary>A prior sd that leaves a coefficient to the data, in units of the quantile.</summary>
    private const double Free = 100;

    /// <summary>The density f is itself estimated, and this many rows add one degree of freedom to it.</summary>
    private const double RowsPerFreedom = 25;

    private readonly LaggedRegressors regressors = fit.Lagged();
    private (IReadOnlyList<Term> Terms, Regression Regression)? assembled;

    public override Regression Regression => (assembled ??= Assemble()).Regression;

    public override IReadOnlyList<Parameter> Parameters => field ??= [.. Terms.Select((term, index) => Rescaled(term.Name, index, 1))];

    protected Filters Filters => filters;

    protected FilterErrors Errors { get; } = new(filters.Clock);

    /// <summary>The terms that the observed rows can tell apart.</summary>
    protected IReadOnlyList<Term> Terms => (assembled ??= Assemble()).Terms;

    /// <summary>The level of the quantile.</summary>
    protected double Level => Fit.Level;

    /// <summary>The density of a scaled error at the quantile.</summary>
    protected abstract double Density { get; }

    /// <summary>Whether the first coefficient's prior comes from the same returns as the fit, and so adds nothing to what is known.</summary>
    protected virtual bool ScaleIsFromData => true;

    /// <summary>What one row tells of the quantile: f²/(τ(1 − τ)).</summary>
    private double Information => Density * Density / (Level * (1 - Level));

    public override bool Covers(int row) => filters.AreReady(row) && regressors.IsComplete(row);

    public override LinearForms FormsAt(int[] at) => new(new double[at.Length], [.. Terms.Select(term => term.Values(at))]);

    /// <summary>Only the first coefficient has a prior that is centred by the other levels.</summary>
    public override double? Leaning =>
        Fit.Settings.Pool == Pooling.None ? null : Regression.PriorPrecision[0] / (Regression.PriorPrecision[0] + (Rows.Length * Information));

    /// <summary>
    /// The error has covariance (f²/(τ(1 − τ))·X'X + P)⁻¹, where P is the prior's precision. That counts both the sampling noise and
    /// the room that the priors leave. A prior taken from the same returns is left out of P, so that they are not counted twice.
    /// </summary>
    public override (Point Mode, Sandwich? Sandwich) Examine(PosteriorDraws draws, StaticMode roughFit)
    {
        var precision = new double[Regression.Coefficients][];
        for (var index = 0; index < precision.Length; index++)
        {
            precision[index] = new double[precision.Length];
            precision[index][index] = index == 0 && ScaleIsFromData ? 0 : Regression.PriorPrecision[index];
        }

        var equations = new WeightedEquations(Regression.Columns, precision);
        equations.Factor(Columns.Filled(Rows.Length, Information));
        return (new Point(roughFit.Parameters, []), new LevelSandwich(Level, equations.CovarianceRoot(), 5 + (Rows.Length / RowsPerFreedom)));
    }

    public override IEnumerable<Notice> Remarks(PosteriorDraws draws) =>
        Fit.Settings.Pool == Pooling.None ? Advice.ThinTail(Level, Rows.Length, coefficients: 1) : [];

    /// <summary>The first term, whose coefficient is the quantile of the scaled errors.</summary>
    protected Term ScaleTerm(Func<int[], double[]> scale, TailShape shape) =>
        new("scale", scale, shape.Quantile(Level), (Fit.Settings.Pool == Pooling.None ? Free : PooledSd) * shape.Reach(Level));

    /// <summary>Each state and firm variable, standardised on the observed rows, bounded, and in proportion to the scale.</summary>
    protected IEnumerable<Term> VariableTerms(Func<int[], double[]> scale, double reach)
    {
        foreach (var variable in regressors.Variables)
        {
            var (origin, unit) = RobustScale(variable.At(Rows));
            double[] Values(int[] at)
            {
                var values = variable.At(at);
                Vectors.Shift(values, values, -origin);
                Vectors.Combine(values, [], [values], [1 / unit]);
                Vectors.Clamp(values, values, -MostSds, MostSds);
                Vectors.Multiply(values, values, scale(at));
                return values;
            }

            if (unit > 1e-7 * Math.Abs(origin) && double.IsFinite(unit))
            {
                yield return new Term(variable.Name, Values, 0, VariableSd * reach);
            }
        }
    }

    protected abstract IEnumerable<Term> Candidates();

    /// <summary>The part of the quantile at each observed row that has no coefficient.</summary>
    protected virtual double[] Offsets() => new double[Rows.Length];

    /// <summary>The mean and sd after pulling in the outer hundredths, so that one wild value does not flatten all the others.</summary>
    private static Scale RobustScale(double[] values)
    {
        var (least, most) = Outliers.InnerRange(values, values.Length / 100);
        if (least < most)
        {
            Vectors.Clamp(values, values, least, most);
        }

        return Scale.Of(values);
    }

    /// <summary>Leaves out any term that the earlier ones explain, as can happen in a short window.</summary>
    private (IReadOnlyList<Term> Terms, Regression Regression) Assemble()
    {
        var terms = Candidates().ToList();
        var scale = terms[0].Values(Rows);
        var columns = terms.ConvertAll(term => term.Values(Rows));
        columns.ForEach(column => Vectors.Divide(column, column, scale));
        var basis = Orthonormal.Of(columns);
        while (basis.Dependent >= 0)
        {
            terms.RemoveAt(basis.Dependent);
            columns.RemoveAt(basis.Dependent);
            basis = Orthonormal.Of(columns);
        }

        var regression = new Regression
        {
            Tau = Level,
            Response = Columns.Over(Vectors.Difference(Columns.Gather(Fit.Response.Data, Rows), Offsets()), scale),
            Columns = [.. columns],
            Basis = basis,
            PriorMean = [.. terms.Select(term => term.PriorMean)],
            PriorPrecision = [.. terms.Select(term => 1 / (term.PriorSd * term.PriorSd))],
            SigmaPrior = InverseGammaPrior.FixedAt(Level * (1 - Level) / Density),
        };
        return (terms, regression);
    }
}
