using CoVaR.Gpu.Fitting;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>
/// Quantiles that follow volatility and correlation. Each equation is a linear quantile regression whose rows are divided by a
/// scale that was known the period before, so the static model's kernels sample it.
/// </summary>
internal sealed class VolatilityModel : Model
{
    /// <summary>The priors hold every coefficient but these few, so a short history is enough.</summary>
    private const int FreeCoefficients = 10;

    /// <summary>The constant, five filters and the response.</summary>
    private const int OwnColumns = 7;

    public override QuantileModel Key => QuantileModel.Volatility;

    public override Forecaster Forecaster => Forecaster.Volatility;

    public override string Name => "volatility";

    public override string Description => "moving volatility and correlation";

    public override bool HasMovingBeta => true;

    public override bool LooksBack => true;

    public override bool DescribesTails => true;

    /// <summary>Its priors are its own.</summary>
    public override FitSettings Relevant(FitSettings settings, Equation equation) =>
        settings with { Horizon = null, Prior = Prior.Scaled, Pool = settings.Pool ?? Pooling.Levels };

    public override Preparation Prepare(Fit fit)
    {
        var filters = Filters.Of(fit.Data);
        var rows = Array.FindAll(fit.Observed(fit.Window.From, fit.Window.To), filters.AreReady);
        var returns = new[] { fit.Response, fit.Loading }.OfType<Series>().Select(own => new NamedColumn(own.Name, new Variable(own).At(rows)));
        if ((DataChecks.TooShort(fit, rows.Length, FreeCoefficients) ?? DataChecks.Unusable(returns)) is { } obstacle)
        {
            return Preparation.Refused(obstacle, rows.Length);
        }

        return Preparation.Ready(
            fit.Equation switch
            {
                Equation.Covar => new ConditionalDesign(fit, rows, filters),
                Equation.CovarExceedance => ExceedanceDesign.Of(fit, rows, filters),
                _ => new OwnQuantileDesign(fit, rows, filters),
            }
        );
    }

    public override FitCost CostOf(Fit fit) => FitCost.Static(fit, fit.Regressors.Count + OwnColumns, fixesSigma: true);
}
