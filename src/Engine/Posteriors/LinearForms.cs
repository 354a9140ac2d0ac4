using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Posteriors;

/// <summary>One value of every unknown of a <see cref="Regression"/>.</summary>
/// <param name="Parameters">The coefficients, σ, then each trend's s².</param>
/// <param name="Paths">Each trend's level d at every date.</param>
internal sealed record Point(double[] Parameters, double[][] Paths);

/// <summary>
/// A linear function of a regression's unknowns at each of some dates, held as one array a term:
/// Offsets[i] + Σⱼ Weights[j][i]·θⱼ + Σₖ PathWeights[k][i]·dₖ(PathDates[i]).
/// </summary>
internal sealed record LinearForms(double[] Offsets, double[][] Weights)
{
    /// <summary>The weights on each trend's level. Empty where no trend moves.</summary>
    public double[][] PathWeights { get; init; } = [];

    /// <summary>The regression's own date at which each form reads the trends.</summary>
    public int[] PathDates { get; init; } = [];

    public int Count => Offsets.Length;

    /// <summary>One form of the parameters, at each of <paramref name="count"/> dates.</summary>
    public static LinearForms Repeating(LinearForm form, int coefficients, int count = 1)
    {
        var zeros = new double[count];
        double[] Filled(double value) => value == 0 ? zeros : Columns.Filled(count, value);
        return new(Filled(form.Offset), Array.ConvertAll(form.Weights[..coefficients], Filled));
    }

    /// <summary>The quantile at each observed date, in the regression's own units.</summary>
    public static LinearForms Fitted(Regression regression)
    {
        if (regression.Trends == 0)
        {
            return new LinearForms(new double[regression.Dates], regression.Columns);
        }

        var dates = regression.ObservedDates();
        var weights = Array.ConvertAll(regression.Columns, column => Columns.Gather(column, dates));
        return new LinearForms(new double[dates.Length], weights)
        {
            PathWeights = regression.Trends == 2 ? [weights[0], Columns.Gather(regression.Loading, dates)] : [weights[0]],
            PathDates = dates,
        };
    }

    /// <summary>The forms from one of their dates on.</summary>
    public LinearForms From(int first)
    {
        double[][] Rest(double[][] terms) => Array.ConvertAll(terms, values => values[first..]);
        return new(Offsets[first..], Rest(Weights)) { PathWeights = Rest(PathWeights), PathDates = PathWeights.Length == 0 ? [] : PathDates[first..] };
    }

    public double[] At(Point point)
    {
        var values = GC.AllocateUninitializedArray<double>(Count);
        Vectors.Combine(values, Offsets, Weights, point.Parameters.AsSpan(0, Weights.Length));
        for (var trend = 0; trend < PathWeights.Length; trend++)
        {
            Vectors.AddProducts(values, PathWeights[trend], Columns.Gather(point.Paths[trend], PathDates));
        }

        return values;
    }
}
