using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Models.Linear;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Models.Static;

/// <summary>A static fit. Its columns are the constant, the regressors, then any loading.</summary>
internal sealed class StaticDesign : LinearDesign
{
    private const int FirstRegressor = 1;

    public StaticDesign(Fit fit, int[] rows)
        : base(fit, rows)
    {
        var prior = fit.Settings.Prior;
        var columns = ColumnsAt(rows, LoadingAt(rows));
        var means = Columns.Filled(columns.Length, prior.CoefficientMean);
        var precisions = Columns.Filled(columns.Length, 1 / prior.CoefficientVariance);
        if (fit.Loading is not null)
        {
            means[BetaColumn] = prior.BetaMean ?? prior.CoefficientMean;
            precisions[BetaColumn] = 1 / (prior.BetaVariance ?? prior.CoefficientVariance);
        }

        Regression = new Regression
        {
            Tau = fit.Tau,
            Response = ResponseAt(rows),
            Columns = columns,
            PriorMean = means,
            PriorPrecision = precisions,
            SigmaPrior = new InverseGammaPrior(prior.SigmaShape, prior.SigmaScale),
        };
        Parameters = fit.Loading is null
            ? [Intercept(), .. Slopes(FirstRegressor), Sigma()]
            : [Intercept(), .. Slopes(FirstRegressor), Beta(), Sigma()];
    }

    public override Regression Regression { get; }

    public override IReadOnlyList<Parameter> Parameters { get; }

    private int BetaColumn => FirstRegressor + RegressorScales.Length;

    public override SystemResponse Response(Posterior posterior, int[] at)
    {
        var beta = LinearForms.Repeating(Beta().Form, Regression.Coefficients, at.Length);
        return new StraightResponse(new Fitted(posterior, FormsAtZero(at)), new Fitted(posterior, beta) { IsCoefficient = true });
    }

    public override (Point Mode, Sandwich? Sandwich) Examine(PosteriorDraws draws, StaticMode roughFit) =>
        (new Point(roughFit.Parameters, []), new StaticSandwich(draws, roughFit.Whitened.Columns));

    protected override LinearForms FormsAt(int[] at, double[]? loading) => InDataUnits(ColumnsAt(at, loading));

    private double[][] ColumnsAt(int[] at, double[]? loading) =>
        loading is null ? [Columns.Filled(at.Length, 1), .. RegressorsAt(at)] : [Columns.Filled(at.Length, 1), .. RegressorsAt(at), loading];

    private Parameter Beta() => Rescaled("beta", BetaColumn, ResponseScale.Unit / LoadingScale.Unit);

    /// <summary>The quantile where every variable is 0 in its own units, and so −origin/unit once standardised.</summary>
    private Parameter Intercept()
    {
        var weights = new double[Regression.Parameters];
        weights[0] = ResponseScale.Unit;
        for (var column = FirstRegressor; column < Regression.Coefficients; column++)
        {
            var scale = column == BetaColumn ? LoadingScale : RegressorScales[column - FirstRegressor];
            weights[column] = -ResponseScale.Unit * scale.Origin / scale.Unit;
        }

        return new Parameter("intercept", new LinearForm(ResponseScale.Origin, weights));
    }
}
