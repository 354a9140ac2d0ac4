using CoVaR.Gpu.Diagnostics;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Formulas;

/// <summary>A formula to summarise.</summary>
/// <param name="Formula">The formula.</param>
/// <param name="Dates">The dates at which it is wanted.</param>
internal sealed record Request(Quantity Formula, Range Dates);

/// <summary>A formula's posterior at each date asked for, and that of its average over all dates. Modes are left at 0.</summary>
internal sealed record DrawSummary(Estimate[] ByDate, Estimate Average);

/// <summary>Pairs independent draws of the posteriors in some formulas, and summarises the formulas' values over those draws.</summary>
internal sealed class DrawValues
{
    /// <summary>Dates in one thread's task. It is fixed, so sums over dates do not depend on the threads.</summary>
    private const int DatesPerTask = 128;

    private readonly IReadOnlyList<Request> requests;
    private readonly IReadOnlyList<Quantity> parts;
    private readonly Dictionary<Posterior, DrawSample> samples;
    private readonly Estimate[][] byDate;
    private readonly int dates;
    private readonly int size;

    private DrawValues(IReadOnlyList<Request> requests, int dates, int size)
    {
        this.requests = requests;
        this.dates = dates;
        this.size = size;
        parts = Quantity.PartsOf(requests.Select(request => request.Formula));
        samples = parts.OfType<Fitted>().Select(part => part.Posterior).Distinct().ToDictionary(own => own, own => own.Sample(size));
        byDate = [.. requests.Select(request => new Estimate[request.Dates.GetOffsetAndLength(dates).Length])];
    }

    /// <summary>Summarises each request over <paramref name="size"/> draws.</summary>
    public static DrawSummary[] Summarise(IReadOnlyList<Request> requests, int dates, int size, Workers workers)
    {
        var values = new DrawValues(requests, dates, size);
        var sums = workers.Map([.. Enumerable.Range(0, (dates + DatesPerTask - 1) / DatesPerTask)], values.RunTask);
        var shares = Columns.Filled(sums.Length, 1.0 / dates);
        var summariser = new DrawSummariser();
        var summaries = new DrawSummary[requests.Count];
        for (var request = 0; request < summaries.Length; request++)
        {
            var averages = Vectors.Combine(Array.ConvertAll(sums, task => task[request]), shares);
            summaries[request] = new DrawSummary(values.byDate[request], summariser.Summarise(averages, 0));
        }

        return summaries;
    }

    /// <summary>Summarises one task's dates, and returns each request's sum over them, draw by draw.</summary>
    private double[][] RunTask(int task)
    {
        var tiles = new Dictionary<Quantity, double[][]>();
        foreach (var part in parts)
        {
            tiles[part] = part is Blurred blurred ? tiles[blurred.Value] : DrawSample.NewTile(size);
        }

        DrawSummariser[] summarisers = [.. requests.Select(_ => new DrawSummariser())];
        double[][] sums = [.. requests.Select(_ => new double[size])];
        var end = Math.Min(dates, (task + 1) * DatesPerTask);
        for (var first = task * DatesPerTask; first < end; first += DrawSample.Tile)
        {
            var used = Math.Min(DrawSample.Tile, end - first);
            Evaluate(tiles, first, used);
            for (var request = 0; request < requests.Count; request++)
            {
                var firstWanted = requests[request].Dates.Start.GetOffset(dates);
                for (var index = 0; index < used; index++)
                {
                    var draws = tiles[requests[request].Formula][index].AsSpan(0, size);
                    Vectors.AddScaled(sums[request], 1, draws);
                    var place = first + index - firstWanted;
                    if (place >= 0 && place < byDate[request].Length)
                    {
                        byDate[request][place] = summarisers[request].Summarise(draws, 0);
                    }
                }
            }
        }

        return sums;
    }

    private void Evaluate(Dictionary<Quantity, double[][]> tiles, int first, int used)
    {
        foreach (var part in parts)
        {
            var tile = tiles[part];
            if (part is Fitted fitted)
            {
                samples[fitted.Posterior].Evaluate(fitted.Forms, first, tile);
            }

            for (var index = 0; index < used; index++)
            {
                if (part is Known known)
                {
                    Array.Fill(tile[index], known.At(first + index));
                }
                else if (part is Computed computed)
                {
                    Arithmetic.Apply(computed.Operation, tiles[computed.Left][index], tiles[computed.Right][index], tile[index]);
                }
            }
        }
    }
}
