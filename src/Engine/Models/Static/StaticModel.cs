using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Models.Linear;

namespace CoVaR.Gpu.Models.Static;

/// <summary>The paper's time-invariant model.</summary>
internal sealed class StaticModel : Model
{
    public override QuantileModel Key => QuantileModel.Static;

    public override Forecaster Forecaster => Forecaster.Static;

    public override string Name => "static";

    public override string Description => "constant coefficients";

    public override bool HasMovingBeta => false;

    public override FitSettings Relevant(FitSettings settings, Equation equation)
    {
        var prior = settings.Prior with { StateShape = 1, StateScale = 1, InitialStateVariance = 1 };
        return settings with
        {
            Horizon = null,
            Pool = settings.Pool == Pooling.Levels ? Pooling.Levels : null,
            Prior = equation == Equation.Covar ? prior : prior with { BetaMean = null, BetaVariance = null },
        };
    }

    public override Preparation Prepare(Fit fit)
    {
        var rows = fit.Observed(fit.Window.From, fit.Window.To);
        if (LinearDesign.ResponseObstacle(fit, rows, starts: 1) is { } obstacle)
        {
            return Preparation.Refused(obstacle, rows.Length);
        }

        var columns = StaticColumns.Of(fit, rows);
        return columns.Obstacle is null ? Preparation.Ready(new StaticDesign(fit, columns)) : Preparation.Refused(columns.Obstacle, rows.Length);
    }

    public override FitCost CostOf(Fit fit) => FitCost.Static(fit, fit.Regressors.Count + 3, fixesSigma: fit.Settings.Pool == Pooling.Levels);
}
