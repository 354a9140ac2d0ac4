using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Backends.Plain;
using CoVaR.Gpu.Diagnostics;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Kernels.Summaries;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Cpu;

/// <summary>The summary kernels on the host's lanes.</summary>
internal static class LaneSummariser
{
    /// <summary>On the widest vectors that this processor has.</summary>
    public static ISummariser Widest { get; } =
        Avx512F.IsSupported ? new LaneSummariser<Lane512, Singles512>()
        : Avx2.IsSupported ? new LaneSummariser<Lane256, Singles256>()
        : new LaneSummariser<Lane128, Singles128>();

    /// <summary>One value at a time, with a device's own arithmetic.</summary>
    public static ISummariser Scalar => new LaneSummariser<ScalarLane, ScalarSingle>();
}

/// <summary>The summary kernels compiled for one width of vector.</summary>
internal sealed unsafe class LaneSummariser<TLane, TSingles> : ISummariser
    where TLane : unmanaged, ILane<TLane>
    where TSingles : unmanaged, ISingleLane<TSingles>
{
    /// <summary>Rows in one thread's task.</summary>
    private const int RowsPerTask = 512;

    /// <summary>Batches of draws in one thread's share of the sums over dates.</summary>
    private const int BatchesPerTask = 16;

    public int SeriesTogether => 1;

    public DrawReview[] Review(IReadOnlyList<ReviewJob> jobs, Workers workers) =>
        workers.Map(jobs, DrawReview (job) => KernelReview.Takes(job.Draws) ? Review(job) : new PlainReview(job));

    public void Summarise(IReadOnlyList<FormulaJob> jobs, Workers workers)
    {
        var batch = new FormulaBatch(jobs, isRemote: _ => false);
        using var memory = LaneMemory.OfSingles(batch.Length);
        using var results = LaneMemory.OfSingles(batch.ResultLength);
        batch.Write(MemoryMarshal.Cast<double, float>(memory.Values));
        for (var index = 0; index < jobs.Count; index++)
        {
            Summarise(batch, index, memory, results, workers);
            FormulaResults.Read(batch, index, MemoryMarshal.Cast<double, float>(results.Values));
        }
    }

    private static KernelReview Review(ReviewJob job)
    {
        var review = new KernelReview(job);
        var layout = review.Layout;
        using var state = LaneMemory.Uncleared(layout.StateSlots * TLane.Width);
        using var draws = LaneMemory.Uncleared(layout.Columns * layout.Draws);
        for (var column = 0; column < layout.Columns; column++)
        {
            job.Draws[column].CopyTo(draws.Values[(column * layout.Draws)..]);
        }

        fixed (double* forms = review.Forms())
        fixed (double* scores = NormalScores.Table(layout.Used))
        fixed (double* results = review.Results)
        {
            for (var first = 0; first < layout.Parameters; first += TLane.Width)
            {
                // The last one or two go faster in a narrow vector, to the same result.
                if (TLane.Width > Lane128.Width && layout.Parameters - first <= Lane128.Width)
                {
                    ReviewKernel<Lane128, OpenCursor<Lane128, double>>.Run(layout, new(draws.Start), new(forms), new(scores), new(results), new(state.Start), first);
                }
                else
                {
                    ReviewKernel<TLane, OpenCursor<TLane, double>>.Run(layout, new(draws.Start), new(forms), new(scores), new(results), new(state.Start), first);
                }
            }
        }

        return review;
    }

    private static OpenCursor<TSingles, float> CursorOn(LaneMemory memory) => new((float*)memory.Start);

    private static void Summarise(FormulaBatch batch, int index, LaneMemory memory, LaneMemory results, Workers workers)
    {
        var job = batch.Jobs[index];
        var stateLength = batch.StateSlots(index, TSingles.Width) * TSingles.Width;
        var batches = job.HasSums ? FormulaBatch.Padded(job.Draws) / (TSingles.Width * Instruction.Batch) : 0;
        workers.For((batches + BatchesPerTask - 1) / BatchesPerTask, task =>
        {
            using var state = LaneMemory.OfSingles(stateLength);
            var first = task * BatchesPerTask;
            fixed (int* table = &batch.Table[batch.Starts[index]])
            {
                RowSummaries<TSingles, OpenCursor<TSingles, float>, PointerTable>.Sum(
                    new(table),
                    CursorOn(memory),
                    CursorOn(state),
                    first,
                    Math.Min(BatchesPerTask, batches - first)
                );
            }
        });

        workers.For((job.ToRow - job.FromRow + RowsPerTask - 1) / RowsPerTask, task =>
        {
            using var state = LaneMemory.OfSingles(stateLength);
            var first = job.FromRow + (task * RowsPerTask);
            fixed (int* table = &batch.Table[batch.Starts[index]])
            {
                RowSummaries<TSingles, OpenCursor<TSingles, float>, PointerTable>.Summarise(
                    new(table),
                    CursorOn(memory),
                    CursorOn(state),
                    CursorOn(results),
                    first,
                    Math.Min(job.ToRow, first + RowsPerTask)
                );
            }
        });
    }
}
