using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Models.Static;

/// <summary>
/// A regression's columns made uncorrelated in turn, each with a mean square of 1. The first is the constant. The last is the part
/// of the last column that the others do not explain, so in a <c>covar</c> fit its coefficient is β in other units.
/// </summary>
internal sealed class Basis
{
    private readonly double[][] recipes;

    public Basis(double[][] columns, Orthonormal orthonormal)
    {
        var root = Math.Sqrt(columns[0].Length);
        recipes = SmallMatrix.Times(orthonormal.Recipes, root);
        Columns = SmallMatrix.Times(orthonormal.Columns, root);
        FromCoefficients = Array.ConvertAll(Columns, axis => Array.ConvertAll(columns, column => Vectors.Dot(axis, column) / column.Length));
    }

    public double[][] Columns { get; }

    public int Count => Columns.Length;

    /// <summary>The matrix that takes the regression's coefficients to coordinates in this basis.</summary>
    public double[][] FromCoefficients { get; }

    public double[] ToCoefficients(double[] coordinates) => Vectors.Combine(recipes, coordinates);

    /// <summary>A linear form of the coefficients, as one of the coordinates.</summary>
    public double[] FormOf(double[] weights) => SmallMatrix.Product(recipes, weights);

    /// <summary>X'v.</summary>
    public double[] Project(double[] values) => SmallMatrix.Product(Columns, values);
}
