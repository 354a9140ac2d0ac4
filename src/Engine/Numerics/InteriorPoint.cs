using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Numerics;

/// <summary>A Gaussian regression with the same prior and fitted values as a quantile regression.</summary>
internal interface IGaussianModel
{
    /// <summary>Sets each observation's variance.</summary>
    void Weigh(double[] variances);

    /// <summary>The posterior mean given these observations: whatever describes it linearly, and its fitted values.</summary>
    (double[] Solution, double[] Fitted) Solve(double[] observations);
}

/// <summary>
/// Minimises Σρ(y − f)/σ plus a Gaussian prior's quadratic, by Mehrotra's primal-dual method. With y − f = u − v for
/// u, v ≥ 0, and a dual d in [τ − 1, τ], each Newton step is a Gaussian regression with variances σ·(u/(τ − d) + v/(1 − τ + d)).
/// </summary>
internal sealed class InteriorPoint
{
    private const int MostIterations = 300;

    /// <summary>About 12 suffice. Mehrotra's predictor can cycle, so after these the method follows the central path plainly.</summary>
    private const int BoldIterations = 40;

    /// <summary>The duality gap at which to stop, for each observation and relative to σ.</summary>
    private const double Tolerance = 1e-9;

    // above and below are u and v. The slacks up = τ − d and down = 1 − τ + d are kept apart, since either may be tiny.
    private readonly double[] response,
        above,
        below,
        up,
        down,
        ease,
        aboveTarget,
        belowTarget,
        aboveStep,
        belowStep,
        dualStep,
        working;
    private readonly double tau;

    private InteriorPoint(double[] response, double tau)
    {
        (this.response, this.tau) = (response, tau);
        double[] New() => new double[response.Length];
        (above, below, up, down, ease, working) = (New(), New(), New(), New(), New(), New());
        (aboveTarget, belowTarget, aboveStep, belowStep, dualStep) = (New(), New(), New(), New(), New());
    }

    /// <summary>Solves the problem, with σ a function of the current Σρ. The response has no missing value.</summary>
    /// <exception cref="ArithmeticException">The iterations did not converge.</exception>
    public static (double[] Solution, double Sigma) Minimise(IGaussianModel model, double[] response, double tau, Func<double, double> sigmaOfLoss) =>
        new InteriorPoint(response, tau).Run(model, sigmaOfLoss);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Solution, double Sigma) Run(IGaussianModel model, Func<double, double> sigmaOfLoss)
    {
        var count = response.Length;
        var margin = Math.Sqrt(Vectors.Moments(response).Variance) + sigmaOfLoss(0);
        for (var t = 0; t < count; t++)
        {
            (above[t], below[t], up[t], down[t]) = (Math.Max(response[t], 0) + margin, Math.Max(-response[t], 0) + margin, 0.5, 0.5);
        }

        double[]? solution = null;
        var (infeasible, sigma) = (1.0, double.NaN);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var (previous, gap) = (sigma, Gap(0));
            sigma = sigmaOfLoss(Loss());
            var enough = (Tolerance * sigma) + (1e-14 * margin);
            if (gap < enough && infeasible < 1e-9 && Math.Abs(sigma - previous) < 1e-6 * sigma)
            {
                return (solution!, sigma);
            }

            for (var t = 0; t < count; t++)
            {
                ease[t] = (above[t] / up[t]) + (below[t] / down[t]);
                (working[t], aboveTarget[t], belowTarget[t]) = (sigma * ease[t], 0, 0);
            }

            model.Weigh(working);
            var predicts = iteration < BoldIterations;
            var target = Math.Max(gap * (predicts ? Math.Pow(Gap(Newton(model).Length) / gap, 3) : 0.3), enough / 4);
            for (var t = 0; t < count; t++)
            {
                aboveTarget[t] = target + (predicts ? aboveStep[t] * dualStep[t] : 0);
                belowTarget[t] = target - (predicts ? belowStep[t] * dualStep[t] : 0);
            }

            var (next, length) = Newton(model);
            solution ??= new double[next.Length];
            Vectors.AddScaled(solution, length, Vectors.Difference(next, solution));
            Vectors.AddScaled(above, length, aboveStep);
            Vectors.AddScaled(below, length, belowStep);
            Vectors.AddScaled(up, -length, dualStep);
            Vectors.AddScaled(down, length, dualStep);
            infeasible *= 1 - length;
        }

        throw new ArithmeticException("the search for the posterior mode did not converge");
    }

    /// <summary>The step towards the targets for u·(τ − d) and v·(1 − τ + d), and the share of it that stays inside the bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Solution, double Length) Newton(IGaussianModel model)
    {
        for (var t = 0; t < response.Length; t++)
        {
            dualStep[t] = response[t] - (aboveTarget[t] / up[t]) + (belowTarget[t] / down[t]);
            working[t] = dualStep[t] + (ease[t] * (tau - up[t]));
        }

        var (solution, fitted) = model.Solve(working);
        var worst = 0.0;
        for (var t = 0; t < response.Length; t++)
        {
            var (overUp, overDown) = (1 / up[t], 1 / down[t]);
            var step = dualStep[t] = (dualStep[t] - fitted[t]) / ease[t];
            aboveStep[t] = ((aboveTarget[t] + (above[t] * step)) * overUp) - above[t];
            belowStep[t] = ((belowTarget[t] - (below[t] * step)) * overDown) - below[t];
            var primal = double.MaxNative(-aboveStep[t] / above[t], -belowStep[t] / below[t]);
            worst = double.MaxNative(worst, double.MaxNative(primal, double.MaxNative(step * overUp, -step * overDown)));
        }

        return (solution, Math.Min(1, 0.995 / worst));
    }

    /// <summary>The mean product of a variable and its slack, after a share of the last step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gap(double length)
    {
        var sum = 0.0;
        for (var t = 0; t < response.Length; t++)
        {
            var moved = length * dualStep[t];
            sum += ((above[t] + (length * aboveStep[t])) * (up[t] - moved)) + ((below[t] + (length * belowStep[t])) * (down[t] + moved));
        }

        return sum / (2 * response.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Loss()
    {
        var sum = 0.0;
        for (var t = 0; t < response.Length; t++)
        {
            sum += CheckLoss.Of(above[t] - below[t], tau);
        }

        return sum;
    }
}
