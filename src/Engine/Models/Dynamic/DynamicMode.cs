using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Models.Dynamic;

/// <summary>
/// The mode of the coefficients and trends given σ and s². Each interior-point step is one pass of the smoother, so the time is linear in
/// T.
/// </summary>
internal static class DynamicMode
{
    /// <summary>Returns θ, and d₀ at every date followed by d₁ (see <see cref="Regression"/>), for the regression's own state variances.</summary>
    public static (double[] Coefficients, double[] Paths) Of(Regression regression, StaticMode roughFit, double sigma)
    {
        var coordinates = PackedDynamicFit.CoordinatesOf(regression, roughFit);
        var solution = regression.Trends == 2 ? Minimise<FourStates>(coordinates, sigma) : Minimise<TwoStates>(coordinates, sigma);
        return (coordinates.ToCoefficients(solution), solution[regression.Coefficients..]);
    }

    private static double[] Minimise<TStates>(Coordinates coordinates, double sigma)
        where TStates : struct, IStates
    {
        var observed = coordinates.Regression.ObservedDates();
        using var trends = new GaussianTrends<ScalarLane, TStates>(coordinates);
        var response = Array.ConvertAll(observed, date => coordinates.Response[date]);
        return InteriorPoint
            .Minimise(new Smoother<TStates>(coordinates, observed, trends), response, coordinates.Regression.Tau, _ => sigma)
            .Solution;
    }

    private sealed class Smoother<TStates>(Coordinates coordinates, int[] observed, GaussianTrends<ScalarLane, TStates> trends) : IGaussianModel
        where TStates : struct, IStates
    {
        public void Weigh(double[] variances)
        {
            for (var index = 0; index < observed.Length; index++)
            {
                trends.Lanes(trends.Shape.Residuals + observed[index]).Fill(variances[index]);
            }
        }

        public (double[] Solution, double[] Fitted) Solve(double[] observations)
        {
            var regression = coordinates.Regression;
            var (count, dates) = (regression.Coefficients, regression.Dates);
            var response = new double[dates];
            for (var index = 0; index < observed.Length; index++)
            {
                response[observed[index]] = observations[index];
            }

            trends.SetResponse(response);
            trends.Smooth(1);
            var solution = trends.Unknowns();
            var fitted = Vectors.Combine(coordinates.Columns, solution.AsSpan(0, count));
            Vectors.AddScaled(fitted, 1, solution.AsSpan(count));
            if (TStates.MovingBeta)
            {
                Vectors.AddProducts(fitted, regression.Loading, solution.AsSpan(count + dates));
            }

            return (solution, Array.ConvertAll(observed, date => fitted[date]));
        }
    }
}
