using CoVaR.Gpu.Sampling;
using MathNet.Numerics.LinearAlgebra;

namespace CoVaR.Gpu.Backends.Reference;

/// <summary>
/// One chain of the paper's scheme. For a fit with a moving β it runs the paper's whole six-state system, the institution's
/// equation beside the system's, and reports the system's. For a fit with one trend it runs that system's first two states.
/// </summary>
internal sealed class PaperChain
{
    private static readonly Matrix<double> InverseV = DurbinKoopman.V.Inverse();

    private readonly Regression regression;
    private readonly Random random;

    /// <summary>The fit's own equation is the last. Equation i has trend i as its intercept, and β is the third trend.</summary>
    private readonly PaperEquation[] equations;
    private readonly double[] stateVariances;
    private Vector<double>[]? states;

    public PaperChain(Regression regression, Random start, Random random)
    {
        (this.regression, this.random) = (regression, random);
        var own = new PaperEquation(regression, regression.Response, 2 * regression.Trends, start);
        equations = regression.Trends == 2 ? [new PaperEquation(regression, regression.Loading, 4, start), own] : [own];
        stateVariances = regression.Trends == 2 ? [regression.StateVariances[0], .. regression.StateVariances] : [.. regression.StateVariances];
    }

    private int FirstOwnTrend => equations.Length - 1;

    public void Sweep()
    {
        if (states is not null && regression.StatePrior is { } prior)
        {
            for (var trend = 0; trend < stateVariances.Length; trend++)
            {
                var innovations = states
                    .Skip(1)
                    .Zip(states, (next, now) => next.SubVector(2 * trend, 2) - (DurbinKoopman.B * now.SubVector(2 * trend, 2)));
                var roughness = innovations.Sum(innovation => innovation * (InverseV * innovation));
                stateVariances[trend] = PaperEquation.InverseGamma(random, prior.Shape + regression.Dates - 1, prior.Scale + (roughness / 2));
            }
        }

        var observed = equations[0].Dates;
        foreach (var (index, equation) in equations.Index())
        {
            equation.Sweep(
                Vector<double>.Build.Dense(observed.Length, row => states is null ? 0 : Loadings(observed[row]).Row(index) * states[observed[row]]),
                random
            );
        }

        if (regression.Trends > 0)
        {
            var remainders = Matrix<double>.Build.DenseOfColumnVectors(equations.Select(equation => equation.Remainder));
            var variances = Matrix<double>.Build.DenseOfColumnVectors(equations.Select(equation => equation.Variances));
            var observations = new Observation?[regression.Dates];
            foreach (var (row, date) in observed.Index())
            {
                observations[date] = new Observation(remainders.Row(row), Loadings(date), variances.Row(row));
            }

            states = DurbinKoopman.Draw(observations, stateVariances, 1 / regression.PriorPrecision[0], random);
        }
    }

    /// <summary>The trends' first levels and slopes, θ, σ, then each s².</summary>
    public double[] Parameters() =>
        [.. states?[0].Skip(2 * FirstOwnTrend) ?? [], .. equations[^1].Theta, equations[^1].Sigma, .. stateVariances.Skip(FirstOwnTrend)];

    /// <summary>Each level less the straight line from its start.</summary>
    public float[] Paths() =>
        [
            .. Enumerable
                .Range(FirstOwnTrend, regression.Trends)
                .SelectMany(trend =>
                    states!.Select((state, date) => (float)(state[2 * trend] - states![0][2 * trend] - (date * states[0][(2 * trend) + 1])))
                ),
        ];

    private Matrix<double> Loadings(int date) =>
        Matrix<double>.Build.DenseOfRowArrays(
            regression.Trends == 2
                ?
                [
                    [1, 0, 0, 0, 0, 0],
                    [0, 0, 1, 0, regression.Loading[date], 0],
                ]
                :
                [
                    [1, 0],
                ]
        );
}
