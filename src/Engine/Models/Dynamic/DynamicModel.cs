using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Models.Linear;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Models.Dynamic;

/// <summary>The paper's time-varying model, in which the intercepts and β are local linear trends.</summary>
internal sealed class DynamicModel : Model
{
    public override QuantileModel Key => QuantileModel.Dynamic;

    public override Forecaster Forecaster => Forecaster.Dynamic;

    public override string Name => "dynamic";

    public override string Description => "a moving intercept and beta";

    public override bool HasMovingBeta => true;

    public override int ShardWeight => 40;

    /// <summary>Whether the state variances are sampled.</summary>
    public static bool EstimatesVariances(FitSettings settings) =>
        settings.Horizon is { } horizon ? horizon.Periods is null : !settings.Prior.IsScaled;

    public override FitSettings Relevant(FitSettings settings, Equation equation)
    {
        var prior = settings.Prior with { BetaMean = null, BetaVariance = null };
        return settings with { Pool = null, Prior = EstimatesVariances(settings) ? prior : prior with { StateShape = 1, StateScale = 1 } };
    }

    public override Preparation Prepare(Fit fit)
    {
        var rows = fit.Observed(fit.Window.From, fit.Window.To);
        var time = new NamedColumn("time", Array.ConvertAll(rows, row => (double)(row - fit.Window.From)));
        IReadOnlyList<NamedColumn> WithTrends(IReadOnlyList<NamedColumn> columns) =>
            fit.Loading is null
                ? [time, .. columns]
                : [time, .. columns, new($"time × {fit.Loading.Name}", Columns.Times(time.Values, columns[^1].Values))];

        return LinearDesign.Obstacle(fit, rows, starts: 2, WithTrends) is { } obstacle
            ? Preparation.Refused(obstacle, rows.Length)
            : Preparation.Ready(new DynamicDesign(fit, rows));
    }

    public override FitCost CostOf(Fit fit)
    {
        var settings = fit.Settings;
        var columns = fit.Regressors.Count + 3;
        var estimatesVariances = EstimatesVariances(settings);
        var collapses = estimatesVariances && settings.Sampler == Sampler.Fast;
        var nanosecondsPerDate = (28 + (0.18 * columns * columns)) * (collapses ? 1.7 : 1);
        var cost = Knots.Suit(settings.Sampler, estimatesVariances, settings.Horizon?.Periods ?? double.PositiveInfinity)
            ? FitCost.Of(fit, columns, ExpectedMixing.WithKnots(fit.Tau), nanosecondsPerDate * KnotShare(settings.Horizon?.Periods))
            : FitCost.Of(fit, columns, ExpectedMixing.Of(fit.Tau, dynamic: true, estimatesVariances, settings.Sampler), nanosecondsPerDate);

        var dates = FitCost.Dates(fit);
        var paths = Math.Min(FitCost.Draws(settings), DrawStore.PathCapacity(dates)) * dates * (fit.Loading is null ? 4 : 8);
        var carried = 16.0 * dates * (settings.Chains ?? FitCost.UsualChains);
        return cost with { Bytes = cost.Bytes + (long)(paths + carried), NeedsSmoother = true };
    }

    /// <summary>The time of a sweep with knots over that of a conjugate one. Knots come closer as the horizon shortens.</summary>
    private static double KnotShare(double? horizon) => 0.15 + (80 / (horizon ?? 260));
}
