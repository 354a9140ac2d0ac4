using System.Runtime.CompilerServices;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>
/// Normal equations Ax = b whose last unknowns are eliminated by Cholesky's method, from the last up. An eliminated row j then
/// gives a standard normal, zⱼ = Σ Lower[j][i]·xᵢ − Right[j] over i ≤ j. The rows above it are the equations of the unknowns left.
/// </summary>
/// <param name="size">The number of unknowns.</param>
/// <param name="kept">How many of them are not eliminated.</param>
internal sealed class Elimination(int size, int kept)
{
    /// <summary>The lower triangle of A, row by row.</summary>
    public double[][] Lower { get; } = Segment.Matrix(size, size);

    public double[] Right { get; } = new double[size];

    public void Clear()
    {
        Array.ForEach(Lower, Array.Clear);
        Array.Clear(Right);
    }

    /// <summary>Returns the eliminated unknowns' share of b'A⁻¹b.</summary>
    /// <exception cref="ArithmeticException">A is not positive definite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Eliminate()
    {
        var explained = 0.0;
        for (var last = size - 1; last >= kept; last--)
        {
            var row = Lower[last];
            var root = row[last] > 0 ? Math.Sqrt(row[last]) : throw new ArithmeticException("the trends are too nearly collinear with the regressors");
            for (var index = 0; index <= last; index++)
            {
                row[index] /= root;
            }

            Right[last] /= root;
            explained += Right[last] * Right[last];
            for (var index = 0; index < last; index++)
            {
                Vectors.AddScaled(Lower[index].AsSpan(0, index + 1), -row[index], row);
                Right[index] -= row[index] * Right[last];
            }
        }

        return explained;
    }

    /// <summary>Given the unknowns that were kept, writes the rest, with b multiplied by <paramref name="scale"/>.</summary>
    public void Solve(double[] unknowns, double scale)
    {
        for (var index = kept; index < size; index++)
        {
            unknowns[index] = ((scale * Right[index]) - Vectors.Dot(unknowns.AsSpan(0, index), Lower[index])) / Lower[index][index];
        }
    }

    /// <summary>Rewrites a matrix with a column for each unknown, so that it multiplies z in place of the eliminated ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(double[][] columns)
    {
        for (var last = size - 1; last >= kept; last--)
        {
            var (column, inverse) = (columns[last], 1 / Lower[last][last]);
            for (var row = 0; row < column.Length; row++)
            {
                column[row] *= inverse;
            }

            for (var index = 0; index < last; index++)
            {
                Vectors.AddScaled(columns[index], -Lower[last][index], column);
            }
        }
    }
}
