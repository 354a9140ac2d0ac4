using CoVaR.Gpu.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CoVaR.Gpu.Tests.Numerics;

public class VectorsTests
{
    [Fact]
    public void Combinations_and_cross_products_match_dense_algebra_whatever_is_left_over_from_a_vector_or_a_tile()
    {
        for (var rows = 1; rows <= 75; rows++)
        {
            var count = 1 + (rows % 11);
            var matrix = Matrix<double>.Build.Random(rows, count, seed: rows);
            var byRow = Vector<double>.Build.Random(rows, seed: 100 + rows);
            var byColumn = Vector<double>.Build.Random(count, seed: 200 + rows);
            var columns = matrix.ToColumnArrays();

            double[] guarded = [.. byRow, 7];
            Vectors.AddCombination(guarded.AsSpan(0, rows), columns, byColumn.ToArray());
            AssertEqual([.. byRow + (matrix * byColumn), 7], guarded);
            AssertEqual(matrix * byColumn, Vectors.Combine(columns, byColumn.ToArray()));
            Assert.Equal(byRow.Sum(), Vectors.Sum(guarded.Skip(rows).Concat(byRow).ToArray()) - 7, 1e-12);

            var gram = matrix.TransposeThisAndMultiply(Matrix<double>.Build.DenseOfDiagonalVector(byRow) * matrix);
            AssertEqual(gram.ToRowMajorArray(), SmallMatrix.Gram(columns, byRow.ToArray()).SelectMany(row => row));
        }
    }

    [Fact]
    public void Scratch_lends_an_array_again_only_once_its_loan_has_ended()
    {
        using var outer = Scratch.Of(5);
        var held = outer.Take();
        double[] returned;
        using (var inner = Scratch.Of(5))
        {
            returned = inner.Take();
            Assert.NotSame(held, returned);
        }

        Assert.Same(returned, outer.Take());
        using var longer = Scratch.Of(6);
        Assert.Equal(6, longer.Take().Length);
    }

    [Fact]
    public void The_inner_range_is_a_pair_of_order_statistics()
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 300).Select(_ => (double)random.Next(-90, 90))];
        double[] sorted = [.. values.Order()];
        Assert.All([0, 1, 7], beyond => Assert.Equal((sorted[beyond], sorted[^(beyond + 1)]), Outliers.InnerRange(values, beyond)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4.7)]
    [InlineData(100)]
    public void Students_quantile_inverts_its_distribution(double freedom) =>
        Assert.All([1e-6, 1e-3, 0.05, 0.49, 0.5, 0.9, 0.9999], level =>
            Statistical.AssertClose(level, StudentT.CDF(0, 1, freedom, new Student(freedom).Quantile(level)), 1e-9)
        );

    private static void AssertEqual(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) < 1e-11);
}
