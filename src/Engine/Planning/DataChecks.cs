using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Planning;

/// <summary>Says, by name, why data cannot support a fit.</summary>
internal static class DataChecks
{
    /// <summary>Observations needed beyond one for each coefficient.</summary>
    private const int SpareObservations = 10;

    /// <summary>The largest magnitude whose squares and products stay far inside a double's range.</summary>
    private const double Largest = 1e30;

    public static int LeastObservations(Fit fit) =>
        SpareObservations + fit.Regressors.Count + ((fit.Model == QuantileModel.Dynamic ? 2 : 1) * (fit.Loading is null ? 1 : 2));

    /// <summary>Why the fit must be skipped, or null if it can run on these rows.</summary>
    public static string? Obstacle(Fit fit, LaggedRegressors regressors, int[] rows)
    {
        if (rows.Length < LeastObservations(fit))
        {
            return $"too short: {rows.Length} dates have every value, and at least {LeastObservations(fit)} are needed{Scarcest(fit, regressors)}";
        }

        double[] Values(Func<int, double> value) => [.. rows.Select(value)];
        var named = Enumerable
            .Range(0, regressors.Count)
            .Select(index => (Name: regressors.Name(index), Values: Values(row => regressors[index, row])))
            .ToList();
        if (fit.Loading is { } loading)
        {
            named.Add((loading.Name, Values(row => loading.Data[row])));
        }

        foreach (var (name, values) in named.Prepend((fit.Response.Name, Values(row => fit.Response.Data[row]))))
        {
            var (mean, variance) = Vectors.Moments(values);
            if (!(Math.Abs(mean) + Math.Sqrt(variance) < Largest) || variance is > 0 and < 1 / (Largest * Largest))
            {
                return $"'{name}' has values too large or too small to compute with; rescale it";
            }

            if (Math.Sqrt(variance) <= 1e-7 * Math.Abs(mean))
            {
                return $"'{name}' is constant over the {rows.Length} dates used";
            }
        }

        if (fit.Model == QuantileModel.Dynamic)
        {
            named.Insert(0, ("time", Values(row => row - fit.Window.From)));
            named.AddRange(fit.Loading is { } moving ? [($"time × {moving.Name}", Values(row => (row - fit.Window.From) * moving.Data[row]))] : []);
        }

        named.Insert(0, ("the intercept", Values(_ => 1)));
        var dependent = Orthonormal.Of([.. named.Select(column => column.Values)]).Dependent;
        return dependent < 0 ? null : $"'{named[dependent].Name}' is collinear with {Explainers(named, dependent)}; leave one of them out";
    }

    private static string Scarcest(Fit fit, LaggedRegressors regressors)
    {
        var scarcest = fit
            .Regressors.Append(fit.Response)
            .Append(fit.Loading)
            .OfType<Series>()
            .Select(series => (series.Name, Count: series.Data.Count(value => !double.IsNaN(value))))
            .MinBy(series => series.Count);
        return regressors.Count > 0 || fit.Loading is not null ? $" ('{scarcest.Name}' has the fewest values, {scarcest.Count})" : "";
    }

    /// <summary>The earlier columns without which the dependent one is no longer explained.</summary>
    private static string Explainers(List<(string Name, double[] Values)> named, int dependent)
    {
        var needed = Enumerable
            .Range(0, dependent)
            .Where(left =>
                Orthonormal.Of([.. named.Take(dependent + 1).Where((_, index) => index != left).Select(column => column.Values)]).Dependent < 0
            )
            .Select(index => index == 0 ? named[0].Name : $"'{named[index].Name}'")
            .ToList();
        return needed.Count == 0 ? "the other regressors" : string.Join(", ", needed);
    }
}
