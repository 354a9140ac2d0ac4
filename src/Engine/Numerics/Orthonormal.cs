using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Numerics;

/// <summary>Columns made orthonormal in turn by Gram and Schmidt's method, run twice so that near collinearity does no harm.</summary>
/// <param name="Columns">The new columns.</param>
/// <param name="Recipes">Each new column as weights on the given ones.</param>
/// <param name="Dependent">The first column that those before it explain to one part in 10⁷, or −1. The new columns stop there.</param>
internal sealed record Orthonormal(double[][] Columns, double[][] Recipes, int Dependent)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Orthonormal Of(IReadOnlyList<double[]> columns)
    {
        var basis = new double[columns.Count][];
        var recipes = SmallMatrix.Identity(columns.Count);
        var overlaps = new double[columns.Count];
        for (var index = 0; index < basis.Length; index++)
        {
            var given = columns[index];
            var column = basis[index] = GC.AllocateUninitializedArray<double>(given.Length);
            given.CopyTo(column, 0);
            for (var pass = 0; pass < 2; pass++)
            {
                for (var earlier = 0; earlier < index; earlier++)
                {
                    overlaps[earlier] = -Vectors.Dot(column, basis[earlier]);
                }

                Vectors.AddCombination(column, basis, overlaps.AsSpan(0, index));
                Vectors.AddCombination(recipes[index], recipes, overlaps.AsSpan(0, index));
            }

            var length = Math.Sqrt(Vectors.Dot(column, column));
            if (!(length > 1e-7 * Math.Sqrt(Vectors.Dot(given, given))))
            {
                return new Orthonormal(basis[..index], recipes[..index], index);
            }

            Vectors.Combine(column, [], [column], [1 / length]);
            recipes[index] = Numerics.Columns.Times(recipes[index], 1 / length);
        }

        return new Orthonormal(basis, recipes, -1);
    }
}
