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
    private readonly Dictionary<(Fitted, Fitted), double[]> covariances = [];

    /// <summary>The error at each date from <paramref name="from"/>, and that of the average over all the dates.</summary>
    public (DatedErrors ByDate, ErrorBudget Average) Of(Quantity formula, int from = 0)
    {
        var parts = Quantity.PartsOf(formula);
        var slopes = SlopesOf(formula, parts);
        var byDate = new DatedErrors(dates - from);
        var average = default(ErrorBudget);
        void Add(double[] variances, double varianceOfAverage, double freedom, bool isShared = false)
        {
            byDate.Add(variances, freedom, isShared);
            average += new ErrorBudget(Math.Max(0, varianceOfAverage), freedom) { Shared = isShared ? varianceOfAverage : 0 };
        }

        foreach (var group in parts.OfType<Fitted>().GroupBy(part => part.Posterior.Noise))
        {
            Fitted[] correlated = [.. group];

            // The fit that the formula names first is the tail's, whose variance is the least well known.
            var freedom = correlated.Where(part => part.Posterior == correlated[0].Posterior).Max(FreedomOf);
            Add(Variances(correlated, slopes, from), VarianceOfAverage(correlated, slopes), freedom);
        }

        foreach (var alike in parts.OfType<Blurred>().GroupBy(part => part.Error))
        {
            var slope = new double[dates];
            foreach (var part in alike)
            {
                Vectors.AddProducts(slope, slopes[part], atMean.Of(part.Spread));
            }

            Add(Columns.Times(slope, slope)[from..], VarianceOfAverage(slope, alike.Key.Persistence), double.PositiveInfinity, alike.Key.IsShared);
        }

        return (byDate, average);
    }

    private static double FreedomOf(Fitted part) =>
        part.IsCoefficient ? part.Posterior.Sandwich!.FreedomOf(part.Forms) : part.Posterior.Sandwich!.Freedom;

    private static double[] Covariance(Fitted first, double[][] loadings, Fitted second, double[][] others) =>
        first.Posterior.Sandwich!.Covariance(loadings, second.Posterior.Sandwich!, others);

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

    /// <summary>The variance at each date of a sum of correlated errors, each times its slope.</summary>
    private double[] Variances(Fitted[] parts, Dictionary<Quantity, double[]> slopes, int from)
    {
        var total = new double[dates - from];
        var weights = new double[total.Length];
        for (var first = 0; first < parts.Length && total.Length > 0; first++)
        {
            for (var second = first; second < parts.Length; second++)
            {
                var pair = (parts[first], parts[second]);
                if (!covariances.TryGetValue(pair, out var covariance))
                {
                    covariances[pair] = covariance = Covariance(parts[first], parts[first].Loadings, parts[second], parts[second].Loadings);
                }

                Array.Clear(weights);
                Vectors.AddScaled(weights, first == second ? 1 : 2, slopes[parts[first]].AsSpan(from));
                Arithmetic.Apply(Operation.Multiply, weights, from == 0 ? covariance : covariance[from..], weights);
                Vectors.AddProducts(total, weights, slopes[parts[second]].AsSpan(from));
            }
        }

        return total;
    }

    /// <summary>The same for the average over the dates, whose loadings are the averages of the dates'.</summary>
    private double VarianceOfAverage(Fitted[] parts, Dictionary<Quantity, double[]> slopes)
    {
        var averaged = Array.ConvertAll(parts, part => Array.ConvertAll(part.Loadings, byDate => new[] { Vectors.Dot(byDate, slopes[part]) / dates }));
        var total = 0.0;
        for (var first = 0; first < parts.Length; first++)
        {
            for (var second = first; second < parts.Length; second++)
            {
                total += (first == second ? 1 : 2) * Covariance(parts[first], averaged[first], parts[second], averaged[second])[0];
            }
        }

        return total;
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
}
