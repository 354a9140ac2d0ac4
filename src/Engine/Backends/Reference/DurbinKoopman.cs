using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CoVaR.Gpu.Backends.Reference;

/// <summary>One date's Values = Loadings·state + independent normal errors with these Variances.</summary>
internal sealed record Observation(Vector<double> Values, Matrix<double> Loadings, Vector<double> Variances);

/// <summary>Durbin and Koopman's (2002) simulation smoother for independent local linear trends that start from N(0, κI).</summary>
internal static class DurbinKoopman
{
    public static Matrix<double> B { get; } = Matrix<double>.Build.DenseOfRowArrays([1, 1], [0, 1]);

    public static Matrix<double> V { get; } = Matrix<double>.Build.DenseOfRowArrays([1.0 / 3, 0.5], [0.5, 1]);

    /// <summary>
    /// Simulates states and data from the model, and adds to those states the smoothed difference of the real data from the simulated.
    /// </summary>
    public static Vector<double>[] Draw(Observation?[] observations, double[] stateVariances, double kappa, Random random)
    {
        Vector<double> Normals(int count) => Vector<double>.Build.Dense(count, _ => Normal.Sample(random, 0, 1));
        var size = 2 * stateVariances.Length;
        var transition = Matrix<double>.Build.DenseIdentity(stateVariances.Length).KroneckerProduct(B);
        var noise = Matrix<double>.Build.DenseOfDiagonalArray(stateVariances).KroneckerProduct(V);
        var noiseRoot = noise.Cholesky().Factor;

        var simulated = new Vector<double>[observations.Length];
        var differences = new Observation?[observations.Length];
        for (var t = 0; t < observations.Length; t++)
        {
            simulated[t] = t == 0 ? Math.Sqrt(kappa) * Normals(size) : (transition * simulated[t - 1]) + (noiseRoot * Normals(size));
            if (observations[t] is { } seen)
            {
                var errors = seen.Variances.PointwiseSqrt().PointwiseMultiply(Normals(seen.Values.Count));
                differences[t] = seen with { Values = seen.Values - (seen.Loadings * simulated[t]) - errors };
            }
        }

        return [.. simulated.Zip(Smooth(differences, transition, noise, kappa), (state, correction) => state + correction)];
    }

    private static Vector<double>[] Smooth(Observation?[] observations, Matrix<double> transition, Matrix<double> noise, double kappa)
    {
        var steps = new (Vector<double> Mean, Matrix<double> Covariance, Vector<double> Score, Matrix<double> Carry)[observations.Length];
        var mean = Vector<double>.Build.Dense(transition.RowCount);
        var covariance = kappa * Matrix<double>.Build.DenseIdentity(transition.RowCount);
        for (var t = 0; t < observations.Length; t++)
        {
            steps[t] = (mean, covariance, 0 * mean, transition);
            if (observations[t] is var (values, z, variances))
            {
                var weighted = z.TransposeThisAndMultiply(
                    ((z * covariance).TransposeAndMultiply(z) + Matrix<double>.Build.DenseOfDiagonalVector(variances)).Inverse()
                );
                steps[t] = (mean, covariance, weighted * (values - (z * mean)), transition - (transition * covariance * weighted * z));
            }

            mean = transition * (mean + (covariance * steps[t].Score));
            covariance = (transition * covariance).TransposeAndMultiply(steps[t].Carry) + noise;
            covariance = (covariance + covariance.Transpose()) / 2;
        }

        var smoothed = new Vector<double>[observations.Length];
        var pull = 0 * mean;
        for (var t = observations.Length - 1; t >= 0; t--)
        {
            pull = steps[t].Score + steps[t].Carry.TransposeThisAndMultiply(pull);
            smoothed[t] = steps[t].Mean + (steps[t].Covariance * pull);
        }

        return smoothed;
    }
}
