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

    /// <summary>Every level of one equation has the same centre.</summary>
    private static readonly SharedWork<(Window, int Lag, bool IsScaled, bool HasLoading), LocationScale> Centres = new();

    private readonly StaticColumns shared;
    private readonly PooledPrior? pooled;
    private LocationScale? centre;

    public StaticDesign(Fit fit, StaticColumns shared)
        : base(fit, shared.Rows, shared.Scales)
    {
        this.shared = shared;
        var prior = fit.Settings.Prior;
        var columns = shared.Values;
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
            Response = ResponseAt(Rows),
            Columns = columns,
            Basis = shared.Orthonormal,
            PriorMean = means,
            PriorPrecision = precisions,
            SigmaPrior = new InverseGammaPrior(prior.SigmaShape, prior.SigmaScale),
        };
        if (fit.Settings.Pool == Pooling.Levels)
        {
            pooled = new PooledPrior(Centre, Regression.Response, fit.Tau, fit.Loading is not null);
            Regression = Regression with { PriorFactors = pooled.Factors, SigmaPrior = InverseGammaPrior.FixedAt(pooled.Sigma) };
        }

        Parameters = fit.Loading is null
            ? [Intercept(), .. Slopes(FirstRegressor), Sigma()]
            : [Intercept(), .. Slopes(FirstRegressor), Beta(), Sigma()];
    }

    public override Regression Regression { get; }

    public override IReadOnlyList<Parameter> Parameters { get; }

    public override double? Leaning => pooled?.Leaning;

    private LocationScale Centre =>
        centre ??= Centres.Of(
            Fit.Data,
            (Fit.Window, Fit.Settings.Lag, Fit.Settings.Prior.IsScaled, Fit.Loading is not null),
            () => new LocationScale(shared.Basis, Regression.Response, Fit.Loading is not null)
        );

    private int BetaColumn => FirstRegressor + RegressorScales.Length;

    public override SystemResponse Response(Posterior posterior, int[] at)
    {
        var beta = LinearForms.Repeating(Beta().Form, Regression.Coefficients, at.Length);
        return new StraightResponse(new Fitted(posterior, FormsAtZero(at)), new Fitted(posterior, beta) { IsCoefficient = true });
    }

    public override (Point Mode, Sandwich? Sandwich) Examine(PosteriorDraws draws, StaticMode roughFit) =>
        (new Point(roughFit.Parameters, []), pooled?.Sandwich() ?? StaticSandwich.Of(draws, Centre));

    /// <summary>A pooled fit needs no more points in its tail than the data have, but they may contradict the centre.</summary>
    public override IEnumerable<Notice> Remarks(PosteriorDraws draws)
    {
        if (pooled is not { Disagreeing: { } column })
        {
            return pooled is null ? base.Remarks(draws) : [];
        }

        var where = column == 0 ? "its level" : $"the effect of '{(column == BetaColumn ? Fit.Loading! : Fit.Regressors[column - FirstRegressor]).Name}'";
        return
        [
            new Notice(
                NoticeKind.Warning,
                "tail-disagrees",
                $"the tail plainly disagrees with the centre of the distribution about {where}, so it was pooled less there; compare with --pool none"
            ),
        ];
    }

    protected override LinearForms FormsAt(int[] at, double[]? loading)
    {
        double[][] common = at.AsSpan().SequenceEqual(Rows) ? shared.Values[..BetaColumn] : [Columns.Filled(at.Length, 1), .. RegressorsAt(at)];
        return InDataUnits(loading is null ? common : [.. common, loading]);
    }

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
