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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(double[] weights)
    {
        CrossProducts.Write(columns, weights, factor);
        for (var row = 0; row < count; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                factor[Shape.Packed(row) + column] += priorPrecision[row][column];
            }
        }

        factor.AsSpan(Shape.Packed(count)).Clear();
        fixed (double* triangle = factor)
        {
            Solver.Factor(new((ScalarLane*)triangle), count);
        }
    }

    /// <summary>(P + X'WX)⁻¹·right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Solve(ReadOnlySpan<double> right)
    {
        var solution = new double[count];
        for (var row = 0; row < count; row++)
        {
            var entries = factor.AsSpan(Shape.Packed(row), row + 1);
            var rest = right[row];
            for (var column = 0; column < row; column++)
            {
                rest -= entries[column] * solution[column];
            }

            solution[row] = rest * entries[row];
        }

        SolveTransposed(solution);
        return solution;
    }

    /// <summary>The columns of a matrix R with RR' = (P + X'WX)⁻¹. Column j is 0 below entry j.</summary>
    public double[][] CovarianceRoot()
    {
        var root = SmallMatrix.Identity(count);
        for (var column = 0; column < count; column++)
        {
            SolveTransposed(root[column].AsSpan(0, column + 1));
        }

        return root;
    }

    /// <summary>Multiplies by L'⁻¹ in place, for the factor L, whose diagonal is held inverted. Entries past the span's end are 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveTransposed(Span<double> values)
    {
        for (var row = values.Length - 1; row >= 0; row--)
        {
            var entries = factor.AsSpan(Shape.Packed(row), row + 1);
            var value = values[row] *= entries[row];
            for (var column = 0; column < row; column++)
            {
                values[column] -= entries[column] * value;
            }
        }
    }
}
