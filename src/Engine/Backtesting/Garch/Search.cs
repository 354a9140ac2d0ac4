using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace CoVaR.Gpu.Backtesting.Garch;

/// <summary>Minimises a deviance over unbounded coordinates.</summary>
internal static class Search
{
    /// <summary>Coordinates are held within this of 0, where a share is within 1e-5 of its bound and the deviance is flat.</summary>
    private const double Widest = 12;

    /// <summary>Takes any number to a share between 0 and 1.</summary>
    public static double Share(double coordinate) => 1 / (1 + Math.Exp(-coordinate));

    /// <summary>Nelder and Mead's simplex, started afresh from its first answer, since a simplex can collapse early.</summary>
    public static double[] Minimum(Func<double[], double> deviance, double[] start)
    {
        var best = start;
        var least = deviance(start);
        var offset = least - 1;
        double Tried(Vector<double> coordinates)
        {
            double[] point = [.. coordinates.Select(coordinate => Math.Clamp(coordinate, -Widest, Widest))];
            var value = deviance(point);
            if (value < least)
            {
                least = value;
                best = point;
            }

            // The simplex stops on a relative change, which must not depend on the units of the returns.
            return double.IsFinite(value) ? value - offset - 1000 : double.MaxValue;
        }

        foreach (var step in (double[])[0.7, 0.2])
        {
            try
            {
                var steps = Vector<double>.Build.Dense(start.Length, step);
                NelderMeadSimplex.Minimum(ObjectiveFunction.Value(Tried), Vector<double>.Build.DenseOfArray(best), steps, 1e-6, 1000);
            }
            catch (MaximumIterationsException)
            {
                // It was creeping along a flat ridge, on which the best point so far is as good as any.
            }
        }

        return best;
    }
}
