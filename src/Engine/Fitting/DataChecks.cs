using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Fitting;

/// <summary>A variable's values on the rows that a fit observes.</summary>
internal sealed record NamedColumn(string Name, double[] Values);

/// <summary>Says, by name, why data cannot support a fit. Each check gives null if they can.</summary>
internal static class DataChecks
{
    public const string TooShortCode = "too-short";

    /// <summary>Observations needed beyond one for each coefficient.</summary>
    private const int SpareObservations = 10;

    /// <summary>The largest magnitude whose squares and products stay far inside a double's range.</summary>
    private const double Largest = 1e30;

    public static Notice? TooShort(Fit fit, int observations, int coefficients)
    {
        var least = SpareObservations + coefficients;
        return observations >= least
            ? null
            : Obstacle(TooShortCode, $"too short: {observations} dates have every value, and at least {least} are needed{Scarcest(fit)}");
    }

    /// <summary>The first column that is constant, or too large or too small to compute with.</summary>
    public static Notice? Unusable(IEnumerable<NamedColumn> columns)
    {
        foreach (var (name, values) in columns)
        {
            var (mean, variance) = Vectors.Moments(values);
            if (!(Math.Abs(mean) + Math.Sqrt(variance) < Largest) || variance is > 0 and < 1 / (Largest * Largest))
            {
                return Obstacle("extreme-values", $"'{name}' has values too large or too small to compute with; rescale it");
            }

            if (Math.Sqrt(variance) <= 1e-7 * Math.Abs(mean))
            {
                return Obstacle("constant", $"'{name}' is constant over the {values.Length} dates used");
            }
        }

        return null;
    }

    /// <summary>The first column that an intercept and the earlier ones explain.</summary>
    public static Notice? Collinear(IReadOnlyList<NamedColumn> columns, int observations)
    {
        List<NamedColumn> all = [new("the intercept", Columns.Filled(observations, 1)), .. columns];
        var dependent = FirstDependent(all);
        return dependent < 0
            ? null
            : Obstacle("collinear", $"'{all[dependent].Name}' is collinear with {Explainers(all, dependent)}; leave one of them out");
    }

    private static Notice Obstacle(string code, string message) => new(NoticeKind.Warning, code, message);

    private static int FirstDependent(IEnumerable<NamedColumn> columns) => Orthonormal.Of([.. columns.Select(column => column.Values)]).Dependent;

    private static string Scarcest(Fit fit)
    {
        var scarcest = fit
            .Regressors.Append(fit.Response)
            .Append(fit.Loading)
            .OfType<Series>()
            .Select(series => (series.Name, Count: series.Data.Count(value => !double.IsNaN(value))))
            .MinBy(series => series.Count);
        return fit.Regressors.Count > 0 || fit.Loading is not null ? $" ('{scarcest.Name}' has the fewest values, {scarcest.Count})" : "";
    }

    /// <summary>The earlier columns without which the dependent one is no longer explained.</summary>
    private static string Explainers(List<NamedColumn> columns, int dependent)
    {
        var needed = Enumerable
            .Range(0, dependent)
            .Where(left => FirstDependent(columns.Take(dependent + 1).Where((_, index) => index != left)) < 0)
            .Select(index => index == 0 ? columns[0].Name : $"'{columns[index].Name}'")
            .ToList();
        return needed.Count == 0 ? "the other regressors" : string.Join(", ", needed);
    }
}
