using System.Buffers;
using System.Diagnostics;
using System.Runtime.InteropServices;
using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels.Summaries;
using CoVaR.Gpu.Sampling;
using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>Summarises formulas on a card, one row a thread.</summary>
internal static class DeviceFormulas
{
    /// <summary>At most the memory that a job adds to a batch, with one thread's state.</summary>
    public static long Slots(FormulaJob job) => (FormulaBatch.LengthOf(job) / 2) + (job.ToRow - job.FromRow) + ((job.Requests.Count + 1L) * job.Draws);

    /// <summary>Returns the jobs as they were laid out, and the kernel's results in an array from the shared pool.</summary>
    public static (FormulaBatch Batch, float[] Results) Run(Card card, FormulaJob[] jobs, CancellationToken cancellation)
    {
        var device = card.Session;
        var batch = new FormulaBatch(jobs, isRemote: column => card.Shelf.PlaceOf(column.Sample.Store) is not null);
        var sums = SharesOf(batch, job => (0, job.HasSums ? FormulaBatch.Padded(job.Draws) / Instruction.Batch : 0));
        var rows = SharesOf(batch, job => (job.FromRow, job.ToRow));
        var stateSlots = Enumerable.Range(0, jobs.Length).Max(job => batch.StateSlots(job, width: 1));
        var mostThreads = Shares.MostThreads(card, Math.Max(sums.Length, rows.Length), (long)stateSlots * sizeof(float));
        using var memory = new DeviceMemory(device);
        var launch = new FormulaLaunch
        {
            Table = memory.Upload<int>(batch.Table),
            Memory = memory.Allocate<float>(batch.Length),
            Results = memory.Allocate<float>(batch.ResultLength),
            State = memory.Allocate<float>((long)stateSlots * mostThreads),
        };
        Upload(device, batch, launch.Memory);
        Gather(card, batch, memory, launch.Memory);
        void RunShares(Action<Index1D, FormulaLaunch> kernel, Share[] shares)
        {
            var own = launch with { Shares = memory.Upload<Share>(shares) };
            void Start(int first, int threads) => device.Start(kernel, threads, own with { First = first, Threads = threads });
            Shares.Run(device, shares.Length, mostThreads, Start, cancellation);
        }

        RunShares(SummaryKernels.SumFormulas, sums);
        RunShares(SummaryKernels.SummariseFormulas, rows);
        var results = ArrayPool<float>.Shared.Rent(batch.ResultLength);
        device.Download(launch.Results, results.AsSpan(0, batch.ResultLength));
        return (batch, results);
    }

    private static Share[] SharesOf(FormulaBatch batch, Func<FormulaJob, (int From, int To)> partsOf)
    {
        var shares = new Share[batch.Jobs.Select(partsOf).Sum(parts => parts.To - parts.From)];
        var next = 0;
        for (var job = 0; job < batch.Jobs.Count; job++)
        {
            var (from, to) = partsOf(batch.Jobs[job]);
            for (var part = from; part < to; part++)
            {
                shares[next++] = new Share { Job = batch.Starts[job], Part = part };
            }
        }

        return shares;
    }

    private static void Upload(DeviceSession device, FormulaBatch batch, ArrayView<float> target)
    {
        using var staged = LaneMemory.OfSingles(batch.HostLength);
        var values = MemoryMarshal.Cast<double, float>(staged.Values)[..batch.HostLength];
        batch.Write(values);
        device.Upload(values, target);
    }

    private static void Gather(Card card, FormulaBatch batch, DeviceMemory memory, ArrayView<float> target)
    {
        ShelvedColumn[] columns = [.. batch.RemoteColumns.SelectMany(placed => Describe(card.Shelf, placed))];
        if (columns.Length > 0)
        {
            var launch = new GatherLaunch { Columns = memory.Upload<ShelvedColumn>(columns), Shelf = card.Shelf.View!.Value, Memory = target };
            card.Session.Start(SummaryKernels.Gather, columns.Length * SummaryKernels.Team, launch);
        }
    }

    /// <summary>A path takes a column for each row.</summary>
    private static IEnumerable<ShelvedColumn> Describe(DrawShelf shelf, PlacedColumn placed)
    {
        var sample = placed.Column.Sample;
        var draws = sample.Store!;
        ShelvedColumn Of(int column, double mean, int index = 0) =>
            new()
            {
                Mean = mean,
                From = shelf.PlaceOf(draws)!.Value + (column * draws.Count),
                Stored = draws.Count,
                To = placed.Place + (index * FormulaBatch.Padded(sample.Size)),
                Size = sample.Size,
            };
        return placed.Column switch
        {
            PathColumn path => path.Dates.Skip(placed.FirstRow).Select((date, index) => Of(ShelvedDraws.ColumnOf(draws, path.Trend, date), path.Means[date], index)),
            CoefficientColumn own => [Of(own.Coefficient, own.Mean)],
            _ => throw new UnreachableException(),
        };
    }
}
