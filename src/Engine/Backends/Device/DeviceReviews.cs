using System.Runtime.InteropServices;
using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Diagnostics;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>Reviews fits on a card, one parameter a thread.</summary>
internal static class DeviceReviews
{
    /// <summary>At most the memory that a review adds to a batch, with one thread's state.</summary>
    public static long Slots(Card card, KernelReview review)
    {
        var layout = review.Layout;
        var draws = card.Shelf.PlaceOf(review.Draws) is null ? layout.Columns * layout.Draws : 0;
        return draws + (layout.Parameters * (layout.InputCount + layout.ResultCount + 1)) + (2 * layout.Draws) + layout.StateSlots;
    }

    /// <summary>Fills in the reviews' results. Draws that found no room on the shelf are sent again.</summary>
    public static void Run(Card card, KernelReview[] reviews, CancellationToken cancellation)
    {
        foreach (var alike in reviews.GroupBy(review => card.Shelf.PlaceOf(review.Draws) is not null))
        {
            Run(card, [.. alike], areShelved: alike.Key, cancellation);
        }
    }

    private static void Run(Card card, KernelReview[] reviews, bool areShelved, CancellationToken cancellation)
    {
        var inputs = new List<double>();
        var sent = new List<double>();
        var scores = new Dictionary<int, int>();
        var resultLength = 0;
        ReviewedFit Describe(KernelReview review)
        {
            var layout = review.Layout;
            if (scores.TryAdd(layout.Used, inputs.Count))
            {
                inputs.AddRange(NormalScores.Table(layout.Used));
            }

            var fit = new ReviewedFit
            {
                Layout = layout,
                Draws = card.Shelf.PlaceOf(review.Draws) ?? sent.Count,
                Forms = inputs.Count,
                Scores = scores[layout.Used],
                Results = resultLength,
            };
            inputs.AddRange(review.Forms());
            resultLength += review.Results.Length;
            for (var column = 0; !areShelved && column < layout.Columns; column++)
            {
                sent.AddRange(review.Draws[column]);
            }

            return fit;
        }

        var fits = Array.ConvertAll(reviews, Describe);
        Share[] shares = [.. fits.SelectMany((fit, job) => Enumerable.Range(0, fit.Layout.Parameters).Select(part => new Share { Job = job, Part = part }))];
        var stateSlots = fits.Max(fit => fit.Layout.StateSlots);
        var mostThreads = Shares.MostThreads(card, shares.Length, (long)stateSlots * sizeof(double));
        var device = card.Session;
        using var memory = new DeviceMemory(device);
        var launch = new ReviewLaunch
        {
            Shares = memory.Upload<Share>(shares),
            Fits = memory.Upload<ReviewedFit>(fits),
            Draws = areShelved ? card.Shelf.View!.Value : memory.Upload<double>(CollectionsMarshal.AsSpan(sent)),
            Inputs = memory.Upload<double>(CollectionsMarshal.AsSpan(inputs)),
            Results = memory.Allocate<double>(resultLength),
            State = memory.Allocate<double>((long)stateSlots * mostThreads),
        };
        void Start(int first, int threads) => device.Start(SummaryKernels.Review, threads, launch with { First = first, Threads = threads });
        Shares.Run(device, shares.Length, mostThreads, Start, cancellation);

        using var results = LaneMemory.Uncleared(resultLength);
        device.Download(launch.Results, results.Values);
        foreach (var (review, fit) in reviews.Zip(fits))
        {
            results.Values.Slice(fit.Results, review.Results.Length).CopyTo(review.Results);
        }
    }
}
