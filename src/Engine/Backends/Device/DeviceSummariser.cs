using System.Buffers;
using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// Summarises draws on the card that keeps them. Those of a kind that no card keeps are summarised on the host's lanes. A job for which a
/// card has too little memory runs on the host one value at a time, which is the card's own arithmetic unless it fuses multiply-adds.
/// </summary>
internal sealed class DeviceSummariser(IReadOnlyList<Card> cards) : ISummariser
{
    /// <summary>Enough to fill a card at one date a series.</summary>
    public int SeriesTogether => 1024;

    public DrawReview[] Review(IReadOnlyList<ReviewJob> jobs, Workers workers)
    {
        var reviews = new DrawReview[jobs.Count];
        void OnHost(ISummariser summariser, IReadOnlyList<int> indices) =>
            workers.For(indices.Count, place => reviews[indices[place]] = summariser.Review([jobs[indices[place]]], workers)[0]);

        var byCard = Enumerable.Range(0, jobs.Count).GroupBy(index => CardFor([jobs[index].Draws])).ToList();
        workers.For(byCard.Count, place =>
        {
            if (byCard[place].Key is not { } card)
            {
                OnHost(LaneSummariser.Widest, [.. byCard[place]]);
                return;
            }

            var own = byCard[place].ToDictionary(index => new KernelReview(jobs[index]));
            foreach (var (review, index) in own)
            {
                reviews[index] = review;
            }

            var left = Run(card, [.. own.Keys], review => DeviceReviews.Slots(card, review), batch => DeviceReviews.Run(card, batch, workers.Cancellation));
            OnHost(LaneSummariser.Scalar, left.ConvertAll(review => own[review]));
        });
        return reviews;
    }

    public void Summarise(IReadOnlyList<FormulaJob> jobs, Workers workers)
    {
        void OnHost(ISummariser summariser, IReadOnlyList<FormulaJob> own) => workers.For(own.Count, index => summariser.Summarise([own[index]], workers));

        var byCard = jobs.GroupBy(job => CardFor(StoresOf(job))).ToList();
        workers.For(byCard.Count, place =>
        {
            if (byCard[place].Key is not { } card)
            {
                OnHost(LaneSummariser.Widest, [.. byCard[place]]);
                return;
            }

            // A thread that holds one card must not wait for another, so draws that lie on another are read first.
            foreach (var draws in byCard[place].SelectMany(StoresOf).Where(draws => !card.Shelf.WasGiven(draws)))
            {
                _ = draws[0];
                _ = draws.PathsAt(0);
            }

            var done = new List<(FormulaBatch Batch, float[] Results)>();
            var left = Run(card, [.. byCard[place]], DeviceFormulas.Slots, batch => done.Add(DeviceFormulas.Run(card, batch, workers.Cancellation)));
            foreach (var (batch, results) in done)
            {
                workers.For(batch.Jobs.Count, index => FormulaResults.Read(batch, index, results));
                ArrayPool<float>.Shared.Return(results);
            }

            OnHost(LaneSummariser.Scalar, left);
        });
    }

    private static IEnumerable<DrawStore> StoresOf(FormulaJob job) => job.Columns.Select(column => column.Sample.Store).OfType<DrawStore>().Distinct();

    /// <summary>Runs jobs in batches that take half of the budget, leaving the rest for their threads' state. Returns those that never fit.</summary>
    private static List<TJob> Run<TJob>(Card card, TJob[] jobs, Func<TJob, long> slotsOf, Action<TJob[]> run)
    {
        var left = new List<TJob>();
        card.Use(() =>
        {
            var budget = card.BudgetSlots;
            for (var first = 0; first < jobs.Length;)
            {
                var slots = 0L;
                TJob[] batch = [.. jobs.Skip(first).TakeWhile(job => (slots += slotsOf(job)) <= budget / 2)];
                try
                {
                    if (batch.Length == 0)
                    {
                        left.Add(jobs[first]);
                    }
                    else
                    {
                        run(batch);
                    }

                    first += Math.Max(1, batch.Length);
                }
                catch (Exception error) when (DriverErrors.MayBeLackOfMemory(error))
                {
                    card.Shrink(budget);
                    budget = card.BudgetSlots;
                }
            }
        });
        return left;
    }

    /// <summary>The card for a job on these draws, or null if some are of a kind that stays on the host.</summary>
    private Card? CardFor(IEnumerable<DrawStore> stores) => stores.All(cards[0].Shelf.Takes) ? Card.HomeOf(cards, stores) ?? cards[0] : null;
}
