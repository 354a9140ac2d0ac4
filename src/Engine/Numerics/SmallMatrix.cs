using System.Runtime.CompilerServices;
using CoVaR.Gpu.Kernels;

namespace CoVaR.Gpu.Numerics;

/// <summary>
/// Square matrices with one row a coefficient, held as arrays of rows. A general library's overhead would cost more than the
/// arithmetic, for each of many thousands of fits.
/// </summary>
internal static class SmallMatrix
{
    public static double[][] Diagonal(double[] entries)
    {
        var matrix = new double[entries.Length][];
        for (var row = 0; row < entries.Length; row++)
        {
            matrix[row] = new double[entries.Length];
            matrix[row][row] = entries[row];
        }

        return matrix;
    }

    public static double[][] Identity(int size) => Diagonal(Columns.Filled(size, 1));

    /// <summary>X'WX, for the columns of X and the diagonal of W.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Gram(double[][] columns, double[] weights)
    {
        var triangle = new double[Shape.Packed(columns.Length)];
        CrossProducts.Write(columns, weights, triangle);
        var gram = Diagonal(new double[columns.Length]);
        for (var row = 0; row < columns.Length; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                gram[row][column] = gram[column][row] = triangle[Shape.Packed(row) + column];
            }
        }

        return gram;
    }

    public static double[][] Times(double[][] matrix, double factor) => Array.ConvertAll(matrix, row => Columns.Times(row, factor));

    /// <summary>a·first + b·second.</summary>
    public static double[][] Sum(double a, double[][] first, double b, double[][] second) =>
        Rows(first.Length, row => Vectors.Combine([first[row], second[row]], [a, b]));

    public static double[][] Product(double[][] first, double[][] second) => Array.ConvertAll(first, row => Vectors.Combine(second, row));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Product(double[][] matrix, double[] vector)
    {
        var product = new double[matrix.Length];
        for (var row = 0; row < matrix.Length; row++)
        {
            product[row] = Vectors.Dot(matrix[row], vector);
        }

        return product;
    }

    /// <summary>outer·inner·outer'.</summary>
    public static double[][] Around(double[][] outer, double[][] inner) => Array.ConvertAll(Product(outer, inner), row => Product(outer, row));

    /// <summary>The columns of the lower triangular L with LL' = the matrix, which must be symmetric.</summary>
    /// <exception cref="ArithmeticException">It is not positive definite.</exception>
    public static double[][] Root(double[][] matrix)
    {
        var columns = Times(matrix, 1);
        for (var column = 0; column < columns.Length; column++)
        {
            for (var earlier = 0; earlier < column; earlier++)
            {
                Vectors.AddScaled(columns[column], -columns[earlier][column], columns[earlier]);
            }

            var pivot = columns[column][column];
            if (!(pivot > 0))
            {
                throw new ArithmeticException("a covariance is not positive definite");
            }

            columns[column] = Columns.Times(columns[column], 1 / Math.Sqrt(pivot));
            Array.Clear(columns[column], 0, column);
        }

        return columns;
    }

    /// <summary>The inverse of a symmetric matrix, by sweeping out each pivot in turn.</summary>
    /// <exception cref="ArithmeticException">It is not positive definite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Inverse(double[][] matrix)
    {
        var swept = Times(matrix, 1);
        for (var pivot = 0; pivot < swept.Length; pivot++)
        {
            var entry = swept[pivot][pivot];
            if (!(entry > 0))
            {
                throw new ArithmeticException("a precision is not positive definite");
            }

            swept[pivot][pivot] = 1;
            var pivotRow = swept[pivot];
            var inverse = 1 / entry;
            for (var column = 0; column < pivotRow.Length; column++)
            {
                pivotRow[column] *= inverse;
            }

            foreach (var row in swept)
            {
                if (row != pivotRow)
                {
                    var factor = row[pivot];
                    Vectors.AddScaled(row, -factor, pivotRow);
                    row[pivot] = -factor * inverse;
                }
            }
        }

        return swept;
    }

    private static double[][] Rows(int count, Func<int, double[]> rowOf)
    {
        var rows = new double[count][];
        for (var row = 0; row < count; row++)
        {
            rows[row] = rowOf(row);
        }

        return rows;
    }
}
