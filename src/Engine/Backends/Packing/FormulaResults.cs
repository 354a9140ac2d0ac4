using System.Runtime.CompilerServices;
using CoVaR.Gpu.Backends.Plain;
using CoVaR.Gpu.Kernels.Summaries;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>Hands the kernel's results to their jobs. A row that single precision cannot be trusted with is done again in double.</summary>
internal static class FormulaResults
{
    /// <summary>
    /// The least sd, as a share of the mean. A value is rounded by about 1e-7 of itself, and so by under a thousandth of such a sd,
    /// where Monte Carlo error is some hundredths.
    /// </summary>
    private const double LeastSpread = 5e-4;

    /// <summary>A sd within this factor of 1 keeps squares and sums of them far inside a single's range.</summary>
    private const double WidestScale = 1e14;

    /// <exception cref="ArithmeticException">A value is not finite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Read(FormulaBatch batch, int index, ReadOnlySpan<float> results)
    {
        var job = batch.Jobs[index];
        SortedSet<int>? doubtful = null;
        for (var place = 0; place < job.Requests.Count; place++)
        {
            var request = job.Requests[place];
            var summaries = batch.ResultsOf(index, place, results);
            for (var row = request.FromRow; row < request.ToRow && !request.IsZero; row++)
            {
                if (!TryRead(summaries.Slice((row - request.FromRow) * SummaryField.Count, SummaryField.Count), out request.At(row)))
                {
                    (doubtful ??= []).Add(row);
                }
            }
        }

        if (doubtful is null)
        {
            return;
        }

        if (job.HasSums)
        {
            doubtful.Add(job.Dates);
        }

        var plain = new PlainFormulas(job);
        foreach (var row in doubtful)
        {
            plain.Summarise(row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryRead(ReadOnlySpan<float> summary, out Estimate estimate)
    {
        double mean = summary[SummaryField.Mean];
        var sd = Math.Sqrt(summary[SummaryField.Variance]);
        estimate = new Estimate { Mean = mean, Sd = sd, Hpd = new Interval(summary[SummaryField.Lower], summary[SummaryField.Upper]) };
        return sd is > 1 / WidestScale and < WidestScale && sd > LeastSpread * Math.Abs(mean);
    }
}
