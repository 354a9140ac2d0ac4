using System.Runtime.CompilerServices;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>
/// The dates of a dynamic regression from one knot to the next, with each trend taken as the cubic through its knots. It is a
/// small linear model. Its unknowns are the coefficients, then each trend's level and slope at the knot before, then those at its
/// own knot. Its rows are a block of <see cref="Link"/> and then its dates.
/// </summary>
internal sealed class Segment
{
    private readonly int count;
    private readonly int states;
    private readonly double[] products;

    public Segment(Coordinates coordinates, int first, int end)
    {
        var regression = coordinates.Regression;
        (count, states) = (regression.Coefficients, 2 * regression.Trends);
        (First, End) = (first, end);
        var rows = Shape.Block + end - first;
        Columns = Matrix(count + (2 * states), rows);
        for (var column = 0; column < count; column++)
        {
            coordinates.Columns[column].AsSpan(first..end).CopyTo(Columns[column].AsSpan(Shape.Block));
        }

        products = new double[Shape.Packed(Columns.Length)];
        Residuals = new double[rows];
        Weights = new double[rows];
        Pulls = new double[rows];
        Variances = new double[rows];
        ObservedRows = [.. Enumerable.Range(Shape.Block, end - first).Where(row => !double.IsNaN(coordinates.Response[DateOf(row)]))];
        foreach (var row in ObservedRows)
        {
            Residuals[row] = coordinates.Response[DateOf(row)];
        }

        for (var trend = 0; trend < regression.Trends; trend++)
        {
            WriteTrend(regression, trend);
        }
    }

    public int First { get; }

    /// <summary>The date after the last, which is its knot.</summary>
    public int End { get; }

    /// <summary>The periods from the knot before, or from date 0, where the trends are 0.</summary>
    public int Length => End - Math.Max(First, 1);

    public double[][] Columns { get; }

    public int[] ObservedRows { get; }

    /// <summary>Each row's response, which is 0 in the link, less its fitted value.</summary>
    public double[] Residuals { get; }

    /// <summary>The curvature of each row's energy.</summary>
    public double[] Weights { get; }

    /// <summary>The slope of each row's energy in its residual.</summary>
    public double[] Pulls { get; }

    /// <summary>The variance of each row's fitted value.</summary>
    public double[] Variances { get; }

    public static double[][] Matrix(int vectors, int length)
    {
        var matrix = new double[vectors][];
        for (var index = 0; index < vectors; index++)
        {
            matrix[index] = new double[length];
        }

        return matrix;
    }

    public int DateOf(int row) => First + row - Shape.Block;

    /// <summary>Hermite's weights at a date: see <see cref="KnotLayout.CubicSlots"/>.</summary>
    public void WriteCubic(int date, Span<double> weights)
    {
        var left = (double)(End - 1 - date) / Length;
        var gone = 1 - left;
        weights[0] = left * left * (1 + (2 * gone));
        weights[1] = left * left * gone * Length;
        weights[2] = gone * gone * (1 + (2 * left));
        weights[3] = -gone * gone * left * Length;
    }

    /// <summary>Adds this segment's rows to the equations of its unknowns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Elimination equations)
    {
        Residuals.AsSpan(Link.Innovations, states).CopyTo(Pulls.AsSpan(Link.Innovations));
        CrossProducts.Write(Columns, Weights, products);
        for (var row = 0; row < Columns.Length; row++)
        {
            equations.Right[row] += Vectors.Dot(Pulls, Columns[row]);
            Vectors.AddScaled(equations.Lower[row].AsSpan(0, row + 1), 1, products.AsSpan(Shape.Packed(row)));
        }
    }

    private void WriteTrend(Regression regression, int trend)
    {
        var before = count + (2 * trend);
        var own = before + states;
        double[][] knots = [Columns[before], Columns[before + 1], Columns[own], Columns[own + 1]];
        Columns[own][Link.Knot + (2 * trend)] = 1;
        Columns[own + 1][Link.Knot + (2 * trend) + 1] = 1;

        // The innovations are the turn of the slope, and the level's departure from the path of the mean slope, each over its sd.
        var turn = 1 / Math.Sqrt(regression.StateVariances[trend] * Length);
        var bend = Link.Bend * turn / Length;
        double[] turns = [0, -turn, 0, turn];
        double[] bends = [-bend, -bend * Length / 2, bend, -bend * Length / 2];
        var innovations = Link.Innovations + (2 * trend);
        Weights.AsSpan(innovations, 2).Fill(1);
        for (var index = 0; index < knots.Length; index++)
        {
            knots[index][innovations] = turns[index];
            knots[index][innovations + 1] = bends[index];
        }

        var cubic = new double[KnotLayout.CubicSlots];
        foreach (var row in ObservedRows)
        {
            WriteCubic(DateOf(row), cubic);
            for (var index = 0; index < knots.Length; index++)
            {
                knots[index][row] = cubic[index] * (trend == 0 ? 1 : regression.Loading[DateOf(row)]);
            }
        }
    }
}
