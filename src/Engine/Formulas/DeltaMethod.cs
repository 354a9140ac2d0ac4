using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;

namespace CoVaR.Gpu.Formulas;

/// <summary>
/// How formulas would vary over repeated samples, to first order about the posterior means. Every posterior in them must have a
/// sandwich.
/// </summary>
internal sealed class DeltaMethod(int dates) : IDisposable
{
    private readonly PointValues atMean = PointValues.AtMean(dates);
    private readonly Dictionary<(Fitted, Fitted, int From), double[]> covariances = [];
    private readonly Dictionary<(Fitted Part, int From), double[][]> loadings = [];
    private readonly double[] ones = Columns.Filled(dates, 1);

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

    public void Dispose()
    {
        foreach (var ((part, _), own) in loadings)
        {
            part.Posterior.Sandwich!.Recycle(own);
        }

        loadings.Clear();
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

    private double[][] LoadingsOf(Fitted part, int from) =>
        loadings.TryGetValue((part, from), out var known)
            ? known
            : loadings[(part, from)] = part.Posterior.Sandwich!.Loadings(from == 0 ? part.Forms : part.Forms.From(from));

    /// <summary>The loadings of the average over the dates of a part times its slope. Without paths, they are those of the average form.</summary>
    private double[][] AverageLoadings(Fitted part, double[] slope)
    {
        double[][] Averaged(double[][] terms) => Array.ConvertAll(terms, byDate => new[] { Vectors.Dot(byDate, slope) / dates });
        return part.Forms.PathWeights.Length > 0 ? Averaged(LoadingsOf(part, from: 0)) : part.Posterior.Sandwich!.Loadings(new LinearForms([0], Averaged(part.Forms.Weights)));
    }

    /// <summary>The variance at each date of a sum of correlated errors, each times its slope.</summary>
    private double[] Variances(Fitted[] parts, Dictionary<Quantity, double[]> slopes, int from)
    {
        var total = new double[dates - from];
        using var scratch = Scratch.Of(total.Length);
        var weights = scratch.Take();
        for (var first = 0; first < parts.Length && total.Length > 0; first++)
        {
            for (var second = first; second < parts.Length; second++)
            {
                var pair = (parts[first], parts[second], from);
                if (!covariances.TryGetValue(pair, out var covariance))
                {
                    covariances[pair] = covariance = Covariance(parts[first], LoadingsOf(parts[first], from), parts[second], LoadingsOf(parts[second], from));
                }

                Vectors.Multiply(weights, slopes[parts[first]].AsSpan(from), slopes[parts[second]].AsSpan(from));
                Vectors.Multiply(weights, weights, covariance);
                Vectors.AddScaled(total, first == second ? 1 : 2, weights);
            }
        }

        return total;
    }

    /// <summary>The same for the average over the dates, whose loadings are the averages of the dates'.</summary>
    private double VarianceOfAverage(Fitted[] parts, Dictionary<Quantity, double[]> slopes)
    {
        var averaged = Array.ConvertAll(parts, part => AverageLoadings(part, slopes[part]));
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

    /// <summary>The formula's derivative in each of its parts but data, by the chain rule from the whole down. Parts may share an array.</summary>
    private Dictionary<Quantity, double[]> SlopesOf(Quantity formula, IReadOnlyList<Quantity> parts)
    {
        var slopes = new Dictionary<Quantity, double[]> { [formula] = ones };
        void Add(Quantity part, double[] slope) => slopes[part] = slopes.TryGetValue(part, out var earlier) ? Vectors.Combine([earlier, slope], [1, 1]) : slope;
        foreach (var part in parts.Reverse())
        {
            if (part is Blurred blurred)
            {
                Add(blurred.Value, slopes[part]);
            }

            if (part is Computed { Left: not Known } left)
            {
                Add(left.Left, InLeft(left, slopes[part]));
            }

            if (part is Computed { Right: not Known, Operation: Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Divide } right)
            {
                Add(right.Right, InRight(right, slopes[part]));
            }
        }

        return slopes;
    }

    /// <summary>An operation's own slope, times its derivative in its first operand.</summary>
    private double[] InLeft(Computed part, double[] slope) =>
        part.Operation switch
        {
            Operation.Add or Operation.Subtract => slope,
            Operation.Multiply => Times(slope, atMean.Of(part.Right)),
            Operation.Divide => Columns.Over(slope, atMean.Of(part.Right)),
            Operation.Abs => Times(slope, Array.ConvertAll(atMean.Of(part.Left), value => value < 0 ? -1.0 : 1)),
            Operation.Sqrt => Columns.Times(Columns.Over(slope, atMean.Of(part)), 0.5),
            _ => Times(slope, atMean.Of(part)),
        };

    private double[] InRight(Computed part, double[] slope) =>
        part.Operation switch
        {
            Operation.Add => slope,
            Operation.Subtract => Columns.Times(slope, -1),
            Operation.Multiply => Times(slope, atMean.Of(part.Left)),
            _ => Columns.Times(Columns.Times(InLeft(part, slope), atMean.Of(part)), -1),
        };

    private double[] Times(double[] slope, double[] factors) => slope == ones ? factors : Columns.Times(slope, factors);
}
