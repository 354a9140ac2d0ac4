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
    public static double[][] Gram(double[][] columns, double[] weights)
    {
        var gram = Diagonal(new double[columns.Length]);
        for (var row = 0; row < columns.Length; row++)
        {
            var weighted = Columns.Times(columns[row], weights);
            for (var column = 0; column <= row; column++)
            {
                gram[row][column] = gram[column][row] = Vectors.Dot(weighted, columns[column]);
            }
        }

        return gram;
    }

    public static double[][] Times(double[][] matrix, double factor) => Array.ConvertAll(matrix, row => Columns.Times(row, factor));

    /// <summary>a·first + b·second.</summary>
    public static double[][] Sum(double a, double[][] first, double b, double[][] second) =>
        [.. first.Zip(second, (one, other) => Vectors.Combine([one, other], [a, b]))];

    public static double[][] Product(double[][] first, double[][] second) => Array.ConvertAll(first, row => Vectors.Combine(second, row));

    public static double[] Product(double[][] matrix, double[] vector) => Array.ConvertAll(matrix, row => Vectors.Dot(row, vector));

    /// <summary>outer·inner·outer'.</summary>
    public static double[][] Around(double[][] outer, double[][] inner) => Array.ConvertAll(Product(outer, inner), row => Product(outer, row));

    /// <summary>The columns of the lower triangular L with LL' = the matrix, which must be symmetric.</summary>
    /// <exception cref="ArithmeticException">It is not positive definite.</exception>
    public static double[][] Root(double[][] matrix)
    {
        var columns = Array.ConvertAll(matrix, row => (double[])row.Clone());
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
    public static double[][] Inverse(double[][] matrix)
    {
        var swept = Array.ConvertAll(matrix, row => (double[])row.Clone());
        for (var pivot = 0; pivot < swept.Length; pivot++)
        {
            var entry = swept[pivot][pivot];
            if (!(entry > 0))
            {
                throw new ArithmeticException("a precision is not positive definite");
            }

            swept[pivot][pivot] = 1;
            swept[pivot] = Columns.Times(swept[pivot], 1 / entry);
            for (var row = 0; row < swept.Length; row++)
            {
                if (row != pivot)
                {
                    var factor = swept[row][pivot];
                    swept[row][pivot] = 0;
                    Vectors.AddScaled(swept[row], -factor, swept[pivot]);
                }
            }
        }

        return swept;
    }
}
