using System.Runtime.CompilerServices;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Lanes;
using Solver = CoVaR.Gpu.Kernels.Algebra.NormalEquations<
    CoVaR.Gpu.Kernels.Lanes.ScalarLane,
    CoVaR.Gpu.Kernels.Lanes.LaneCursor<CoVaR.Gpu.Kernels.Lanes.ScalarLane>
>;

namespace CoVaR.Gpu.Numerics;

/// <summary>The normal equations (P + X'WX)·θ = b of a whitened design, solved by the sampler's own Cholesky factor.</summary>
internal sealed unsafe class WeightedEquations(double[][] columns, double[][] priorPrecision)
{
    private readonly int count = columns.Length;
    private readonly double[] factor = new double[Shape.Packed(columns.Length + 1)];
    private readonly double[] weighted = new double[columns[0].Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(double[] weights)
    {
        for (var row = 0; row < count; row++)
        {
            Array.Clear(weighted);
            Vectors.AddProducts(weighted, weights, columns[row]);
            for (var column = 0; column <= row; column++)
            {
                factor[Shape.Packed(row) + column] = priorPrecision[row][column] + Vectors.Dot(weighted, columns[column]);
            }
        }

        factor.AsSpan(Shape.Packed(count)).Clear();
        fixed (double* triangle = factor)
        {
            Solver.Factor(new((ScalarLane*)triangle), count);
        }
    }

    /// <summary>(P + X'WX)⁻¹·right.</summary>
    public double[] Solve(double[] right)
    {
        var forward = new double[count];
        for (var row = 0; row < count; row++)
        {
            var entries = factor.AsSpan(Shape.Packed(row), row + 1);
            forward[row] = (right[row] - Vectors.Dot(entries[..row], forward)) * entries[row];
        }

        return SolveTransposed(forward);
    }

    /// <summary>The columns of a matrix R with RR' = (P + X'WX)⁻¹. Column j is 0 below entry j.</summary>
    public double[][] CovarianceRoot()
    {
        var root = new double[count][];
        for (var column = 0; column < count; column++)
        {
            var unit = new double[count];
            unit[column] = 1;
            root[column] = SolveTransposed(unit);
        }

        return root;
    }

    private double[] SolveTransposed(double[] right)
    {
        var solution = new double[count];
        fixed (
            double* triangle = factor,
                from = right,
                to = solution
        )
        {
            Solver.Solve(new((ScalarLane*)triangle), count, new((ScalarLane*)from), 1, new((ScalarLane*)to));
        }

        return solution;
    }
}
