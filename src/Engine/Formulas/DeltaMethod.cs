using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;

namespace CoVaR.Gpu.Formulas;

/// <summary>
/// How formulas would vary over repeated samples, to first order about the posterior means. Every posterior in them must have a
/// sandwich.
/// </summary>
internal sealed class DeltaMethod(int dates)
{
    private readonly PointValues atMean = PointValues.AtMean(dates);

    /// <summary>The error at each date, and that of the average over the dates.</summary>
    public (ErrorBudget[] ByDate, ErrorBudget Average) Of(Quantity formula)
    {
        var parts = Quantity.PartsOf(formula);
        var slopes = SlopesOf(formula, parts);
        var byDate = new ErrorBudget[dates];
        var average = default(ErrorBudget);
        void Add(double[] variances, double varianceOfAverage, double freedom, bool isShared = false)
        {
            ErrorBudget BudgetOf(double variance) => new(Math.Max(0, variance), freedom) { Shared = isShared ? variance : 0 };
            for (var date = 0; date < dates; date++)
            {
                byDate[date] += BudgetOf(variances[date]);
            }

            average += BudgetOf(varianceOfAverage);
        }

        foreach (var correlated in parts.OfType<Fitted>().GroupBy(part => part.Posterior.Noise))
        {
            var fits = correlated.GroupBy(part => part.Posterior).ToList();
            var errors = fits.ConvertAll(fit => new FitError(fit.Key.Sandwich!, LoadingsOf(fit, slopes)));
            var averaged = errors.ConvertAll(error => error with { Loadings = Array.ConvertAll(error.Loadings, Averaged) });

            // The fit that the formula names first is the tail's, whose variance is the least well known.
            Add(Variances(errors), Variances(averaged)[0], fits[0].Max(FreedomOf));
        }

        foreach (var alike in parts.OfType<Blurred>().GroupBy(part => part.Error))
        {
            var slope = new double[dates];
            foreach (var part in alike)
            {
                Vectors.AddProducts(slope, slopes[part], atMean.Of(part.Spread));
            }

            Add(Columns.Times(slope, slope), VarianceOfAverage(slope, alike.Key.Persistence), double.PositiveInfinity, alike.Key.IsShared);
        }

        return (byDate, average);
    }

    private static double[] Averaged(double[] byDate) => [Columns.Mean(byDate)];

    private static double FreedomOf(Fitted part) =>
        part.IsCoefficient ? part.Posterior.Sandwich!.FreedomOf(part.Forms) : part.Posterior.Sandwich!.Freedom;

    /// <summary>The variance of a sum of correlated errors.</summary>
    private static double[] Variances(List<FitError> errors)
    {
        var total = new double[errors[0].Loadings[0].Length];
        for (var first = 0; first < errors.Count; first++)
        {
            for (var second = first; second < errors.Count; second++)
            {
                var covariances = errors[first].Sandwich.Covariance(errors[first].Loadings, errors[second].Sandwich, errors[second].Loadings);
                Vectors.AddScaled(total, first == second ? 1 : 2, covariances);
            }
        }

        return total;
    }

    /// <summary>Σₛ Σₜ aₛ·aₜ·φ^|s − t| over n², for slopes a on an error of persistence φ.</summary>
    private static double VarianceOfAverage(double[] slopes, double persistence)
    {
        var sum = 0.0;
        var earlier = 0.0;
        foreach (var slope in slopes)
        {
            sum += slope * (slope + (2 * earlier));
            earlier = persistence * (earlier + slope);
        }

        return sum / slopes.Length / slopes.Length;
    }

    private double[][] LoadingsOf(IEnumerable<Fitted> partsOfOneFit, Dictionary<Quantity, double[]> slopes)
    {
        double[][]? total = null;
        foreach (var part in partsOfOneFit)
        {
            var own = part.Loadings;
            total ??= Array.ConvertAll(own, _ => new double[dates]);
            for (var source = 0; source < own.Length; source++)
            {
                Vectors.AddProducts(total[source], slopes[part], own[source]);
            }
        }

        return total!;
    }

    /// <summary>The formula's derivative in each of its parts, by the chain rule from the whole down.</summary>
    private Dictionary<Quantity, double[]> SlopesOf(Quantity formula, IReadOnlyList<Quantity> parts)
    {
        var slopes = parts.ToDictionary(part => part, _ => new double[dates]);
        Array.Fill(slopes[formula], 1);
        foreach (var part in parts.Reverse())
        {
            if (part is Computed computed)
            {
                PassDown(computed, slopes[part], slopes[computed.Left], slopes[computed.Right]);
            }
            else if (part is Blurred blurred)
            {
                Vectors.AddScaled(slopes[blurred.Value], 1, slopes[part]);
            }
        }

        return slopes;
    }

    /// <summary>Adds to each operand's slope the operation's own, times its derivative in that operand.</summary>
    private void PassDown(Computed part, double[] slope, double[] left, double[] right)
    {
        switch (part.Operation)
        {
            case Operation.Add or Operation.Subtract:
                Vectors.AddScaled(left, 1, slope);
                Vectors.AddScaled(right, part.Operation == Operation.Add ? 1 : -1, slope);
                break;
            case Operation.Multiply:
                Vectors.AddProducts(left, slope, atMean.Of(part.Right));
                Vectors.AddProducts(right, slope, atMean.Of(part.Left));
                break;
            case Operation.Divide:
                var inNumerator = Columns.Over(slope, atMean.Of(part.Right));
                Vectors.AddScaled(left, 1, inNumerator);
                Vectors.AddScaled(right, -1, Columns.Times(inNumerator, atMean.Of(part)));
                break;
            case Operation.Abs:
                Vectors.AddProducts(left, slope, Array.ConvertAll(atMean.Of(part.Left), value => value < 0 ? -1.0 : 1));
                break;
            case Operation.Sqrt:
                Vectors.AddScaled(left, 0.5, Columns.Over(slope, atMean.Of(part)));
                break;
            default:
                Vectors.AddProducts(left, slope, atMean.Of(part));
                break;
        }
    }

    private sealed record FitError(Sandwich Sandwich, double[][] Loadings);
}
