using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Sampling;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CoVaR.Gpu.Tests.Backends;

public class KalmanSmootherTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Mean_covariance_and_likelihood_equal_a_dense_Gaussian_calculation(bool unevenSteps)
    {
        CheckAgainstDense<TwoStates>(unevenSteps);
        CheckAgainstDense<FourStates>(unevenSteps);
    }

    /// <summary>For data drawn from the model, the truth and a posterior draw are exchangeable, so their residuals have one law.</summary>
    [Theory]
    [InlineData(1e-14)]
    [InlineData(1e-6)]
    [InlineData(1e2)]
    public void Draws_stay_right_over_20000_dates_for_extreme_state_variances(double variance)
    {
        const int Dates = 20_000;
        var random = new Random(5);
        var (drawn, parameters, paths) = SimulatedRegression.Draw(random, Dates, 2, 0.5, estimatesVariances: false);
        var stretch = new[] { Math.Sqrt(variance / drawn.StateVariances[0]), Math.Sqrt(variance / drawn.StateVariances[1]) };
        paths = [.. paths.Select((level, index) => level * stretch[index / Dates])];
        double[] noise = [.. Enumerable.Range(0, Dates).Select(_ => Math.Pow(10, -3 * random.NextDouble()))];
        var regression = drawn with
        {
            StateVariances = [variance, variance],
            Response =
            [
                .. drawn.Response.Select(
                    (value, date) =>
                        double.IsNaN(value) ? value : Normal.Sample(random, drawn.Fitted(date).At(parameters, paths, Dates), Math.Sqrt(noise[date]))
                ),
            ],
        };

        // Centring on the truth's coefficients stands for the sampler's centring on a rough fit.
        var coordinates = new Coordinates(regression, parameters[..regression.Coefficients], Identity(regression.Coefficients));
        using var smoother = new GaussianTrends<ScalarLane, FourStates>(coordinates);
        noise.CopyTo(smoother.Slots[smoother.Shape.Residuals..]);
        smoother.DrawShocks(0);
        smoother.Smooth(1);
        var draw = smoother.Unknowns();
        var (coefficients, levels) = (coordinates.ToCoefficients(draw), draw[regression.Coefficients..]);
        Statistical.AssertDistribution(
            regression
                .ObservedDates()
                .Select(date => (regression.Response[date] - regression.Fitted(date).At(coefficients, levels, Dates)) / Math.Sqrt(noise[date])),
            residual => Normal.CDF(0, 1, residual)
        );
        Assert.InRange(smoother.Slots[Slot.Roughness] / variance / (2 * (Dates - 1)), 1 - (4 / Math.Sqrt(Dates)), 1 + (4 / Math.Sqrt(Dates)));
    }

    [Fact]
    public void Lanes_with_responses_of_their_own_get_the_mean_that_each_gets_alone()
    {
        var random = new Random(2);
        var regression = SimulatedRegression.Draw(random, 19, 2, 0.5, estimatesVariances: false).Regression;
        var coordinates = new Coordinates(regression, new double[regression.Coefficients], Identity(regression.Coefficients));
        double[][] responses = [regression.Response, Array.ConvertAll(regression.Response, value => value - random.NextDouble())];
        using var together = new GaussianTrends<Lane128, FourStates>(coordinates);
        using var alone = new GaussianTrends<ScalarLane, FourStates>(coordinates);
        var shape = together.Shape;
        foreach (var date in regression.ObservedDates())
        {
            alone.Slots[shape.Residuals + date] = 0.1 + random.NextDouble();
            together.Lanes(shape.Residuals + date).Fill(alone.Slots[shape.Residuals + date]);
        }

        together.FixWeights();
        foreach (var date in regression.ObservedDates())
        {
            Array.ConvertAll(responses, response => response[date]).CopyTo(together.Lanes(shape.Residuals + date));
        }

        together.SmoothLanes();
        foreach (var (lane, response) in responses.Index())
        {
            alone.SetResponse(response);
            alone.Smooth(1);
            for (var slot = Slot.Coefficients; slot < shape.CarriedSlots; slot++)
            {
                Assert.Equal(alone.Slots[slot], together.Lanes(slot)[lane], 1e-9);
            }
        }
    }

    private static double[][] Identity(int size) => Matrix<double>.Build.DenseIdentity(size).ToRowArrays();

    private static void CheckAgainstDense<TStates>(bool unevenSteps)
        where TStates : struct, IStates
    {
        const int Dates = 13;
        var random = new Random(11);
        var regression = SimulatedRegression.Draw(random, Dates, TStates.MovingBeta ? 2 : 1, 0.5, estimatesVariances: false).Regression;
        var (count, observed) = (regression.Coefficients, regression.ObservedDates());
        double[] times = [.. Enumerable.Range(0, Dates).Select(date => unevenSteps && date > 0 ? date + (0.8 * random.NextDouble()) : date)];
        double[] noise = [.. times.Select(_ => 0.01 + random.NextDouble())];

        // The unknowns are θ and then each trend's levels, an integrated Wiener process.
        var prior = Matrix<double>.Build.DenseOfDiagonalArray([.. regression.PriorPrecision.Select(precision => 1 / precision)]);
        var wiener = Matrix<double>.Build.Dense(Dates, Dates, (a, b) =>
            Math.Pow(times[Math.Min(a, b)], 2) * ((3 * times[Math.Max(a, b)]) - times[Math.Min(a, b)]) / 6
        );
        prior = regression.StateVariances.Aggregate(prior, (stack, variance) => stack.DiagonalStack(variance * wiener));
        var priorMean = Vector<double>.Build.Dense(prior.RowCount, index => index < count ? regression.PriorMean[index] : 0);
        var loadings = Matrix<double>.Build.Dense(observed.Length, prior.RowCount, (row, index) => index < count
                ? regression.Columns[index][observed[row]]
            : index - count == observed[row] ? 1
            : index - count - Dates == observed[row] ? regression.Loading[observed[row]]
            : 0);
        var marginal =
            (loadings * prior).TransposeAndMultiply(loadings) + Matrix<double>.Build.DenseOfDiagonalArray([.. observed.Select(date => noise[date])]);
        var surprise = Vector<double>.Build.DenseOfEnumerable(observed.Select(date => regression.Response[date])) - (loadings * priorMean);
        var gain = prior.TransposeAndMultiply(loadings) * marginal.Inverse();

        using var smoother = new GaussianTrends<ScalarLane, TStates>(new Coordinates(regression, new double[count], Identity(count)), times);
        var (shape, layout) = (smoother.Shape, new DynamicLayout(smoother.Shape));
        noise.CopyTo(smoother.Slots[shape.Residuals..]);
        smoother.Smooth(1);
        var mean = Vector<double>.Build.Dense(smoother.Unknowns());
        Assert.InRange((mean - priorMean - (gain * surprise)).InfinityNorm(), 0, 1e-9);

        var priorTerms = regression
            .PriorPrecision.Zip(regression.PriorMean, (precision, centre) => (precision * centre * centre) - Math.Log(precision))
            .Sum();
        var deviance = KalmanFilter<ScalarLane, BroadcastCursor<ScalarLane>, LaneCursor<ScalarLane>, TStates>.Deviance(
            shape,
            smoother.State,
            smoother.State.At(shape.Equations)
        );
        Assert.Equal(marginal.Cholesky().DeterminantLn + (surprise * marginal.Solve(surprise)), deviance.Value + priorTerms, 1e-9);

        // A draw is linear in its shocks, so unit shocks give a root of its covariance.
        var root = Matrix<double>.Build.DenseOfColumnVectors(
            Enumerable
                .Range(shape.Noise, count)
                .Concat(Enumerable.Range(layout.Shocks, shape.Dates * layout.ShocksPerDate))
                .Select(shock =>
                {
                    smoother.Slots[shock] = 1;
                    smoother.Smooth(1);
                    smoother.Slots[shock] = 0;
                    return Vector<double>.Build.Dense(smoother.Unknowns()) - mean;
                })
                .ToList()
        );
        Assert.InRange((root.TransposeAndMultiply(root) - prior + (gain * loadings * prior)).InfinityNorm(), 0, 1e-9);
    }
}
