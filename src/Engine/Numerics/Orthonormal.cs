namespace CoVaR.Gpu.Numerics;

/// <summary>Columns made orthonormal in turn by Gram and Schmidt's method, run twice so that near collinearity does no harm.</summary>
/// <param name="Recipes">Each new column as weights on the given ones.</param>
/// <param name="Dependent">The first column that those before it explain to one part in 10⁷, or −1. The recipes stop there.</param>
internal sealed record Orthonormal(double[][] Recipes, int Dependent)
{
    public static Orthonormal Of(IReadOnlyList<double[]> columns)
    {
        var basis = new List<double[]>();
        var recipes = new List<double[]>();
        foreach (var given in columns)
        {
            var column = (double[])given.Clone();
            var recipe = new double[columns.Count];
            recipe[basis.Count] = 1;
            for (var step = 0; step < 2 * basis.Count; step++)
            {
                var overlap = Vectors.Dot(column, basis[step % basis.Count]);
                Vectors.AddScaled(column, -overlap, basis[step % basis.Count]);
                Vectors.AddScaled(recipe, -overlap, recipes[step % basis.Count]);
            }

            var length = Math.Sqrt(Vectors.Dot(column, column));
            if (!(length > 1e-7 * Math.Sqrt(Vectors.Dot(given, given))))
            {
                return new Orthonormal([.. recipes], basis.Count);
            }

            basis.Add(Vectors.Combine([column], [1 / length]));
            recipes.Add(Vectors.Combine([recipe], [1 / length]));
        }

        return new Orthonormal([.. recipes], -1);
    }
}
