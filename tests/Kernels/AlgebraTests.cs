using CoVaR.Gpu.Kernels.Algebra;
using CoVaR.Gpu.Kernels.Lanes;
using MathNet.Numerics.LinearAlgebra;

namespace CoVaR.Gpu.Kernels.Tests;

public class AlgebraTests
{
    [Fact]
    public void Logarithm_and_sine_keep_their_stated_errors_on_every_lane_type()
    {
        CheckElementary<ScalarLane>();
        CheckElementary<Lane128>();
        CheckElementary<Lane256>();
        CheckElementary<Lane512>();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(41)]
    public void Normal_equations_give_the_dense_mean_covariance_and_deviance(int count)
    {
        var design = Matrix<double>.Build.Random(3 * count, count + 1, seed: count);
        var whole = design.TransposeThisAndMultiply(design);
        var (precision, right) = (whole.SubMatrix(0, count, 0, count), whole.Row(count).SubVector(0, count));
        var triangle = Shape.Packed(count + 1);
        var slots = new LaneSlots<ScalarLane>(triangle + (2 * count));
        Enumerable.Range(0, count + 1).SelectMany(row => whole.Row(row).Take(row + 1)).ToArray().CopyTo(slots.Slice(0, triangle));
        NormalEquations<ScalarLane, LaneCursor<ScalarLane>>.Factor(slots.Cursor, count);

        Vector<double> Solve(int noisyAxis)
        {
            Enumerable.Range(0, count).Select(axis => axis == noisyAxis ? 1.0 : 0).ToArray().CopyTo(slots.Slice(triangle, count));
            NormalEquations<ScalarLane, LaneCursor<ScalarLane>>.Solve(
                slots.Cursor,
                count,
                slots.Cursor.At(triangle),
                1,
                slots.Cursor.At(triangle + count)
            );
            return Vector<double>.Build.Dense(slots.Slice(triangle + count, count).ToArray());
        }

        var mean = Solve(-1);
        var root = Matrix<double>.Build.DenseOfColumnVectors(Enumerable.Range(0, count).Select(axis => Solve(axis) - mean));
        Assert.InRange((mean - precision.Solve(right)).InfinityNorm(), 0, 1e-11);
        Assert.InRange((root.TransposeAndMultiply(root) - precision.Inverse()).InfinityNorm(), 0, 1e-11);
        Assert.Equal(
            precision.Cholesky().DeterminantLn + whole[count, count] - (right * mean),
            NormalEquations<ScalarLane, LaneCursor<ScalarLane>>.Deviance(slots.Cursor, count).Value,
            1e-9
        );
    }

    private static void CheckElementary<TLane>()
        where TLane : unmanaged, ILane<TLane>
    {
        var random = new System.Random(1);
        for (var trial = 0; trial < 5000; trial++)
        {
            var signed = (2 * random.NextDouble()) - 1;
            var value =
                trial % 3 == 0 ? Math.Pow(10, 300 * signed)
                : trial % 3 == 1 ? 1 + (1e-6 * signed)
                : 1.3 + signed;
            Statistical.AssertClose(Math.Log(value), LaneSlots<TLane>.Lanes(Elementary<TLane>.Log(value))[^1], 2e-15);
            Assert.Equal(Math.Sin(signed * Math.PI / 2), LaneSlots<TLane>.Lanes(Elementary<TLane>.Sine(signed * Math.PI / 2))[^1], 5e-14);
        }
    }
}
