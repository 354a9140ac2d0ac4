using System.Runtime.CompilerServices;
using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Diagnostics;
using CoVaR.Gpu.Kernels.Summaries;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;
using MathNet.Numerics;

namespace CoVaR.Gpu.Formulas;

/// <summary>A formula's posterior at each date asked for, and that of its average over all dates. Modes are left at 0.</summary>
internal sealed record DrawSummary(Estimate[] ByDate, Estimate Average);

/// <summary>Pairs independent draws of the posteriors in some formulas, and has the kernel summarise the formulas, one date a lane.</summary>
internal sealed class DrawValues : IDisposable
{
    /// <summary>Dates in one thread's task. It is fixed, so sums over dates do not depend on the threads.</summary>
    private const int DatesPerTask = 256;

    /// <summary>Dates this far apart share a running sum, whatever the width of a lane, so sums do not depend on that either.</summary>
    private const int SumsApart = 8;

    private readonly IReadOnlyList<Request> requests;
    private readonly LaneKernels kernels;
    private readonly int dates;
    private readonly int size;
    private readonly FormulaProgram program;
    private readonly Dictionary<Posterior, DrawSample> samples = [];

    /// <summary>
    /// The order in which draws are read. Any stretch of it takes draws that lie far apart, and so are independent. Neighbours in a
    /// chain fall in a tail together, which would make the network drop a value that matters.
    /// </summary>
    private readonly int[] order;

    private readonly LaneMemory draws;
    private readonly Estimate[][] byDate;
    private readonly Estimate[] averages;

    private DrawValues(IReadOnlyList<Request> requests, int dates, int size, LaneKernels kernels)
    {
        this.requests = requests;
        this.kernels = kernels;
        this.dates = dates;
        this.size = size;
        program = new FormulaProgram(requests, size, SelectionNetwork.For(size));
        order = program.KeepsValues ? [.. Enumerable.Range(0, size), .. new int[program.PaddedSize - size]] : Spread(size, program.PaddedSize);
        draws = LaneMemory.Uncleared(Math.Max(1, program.Columns.Count * program.PaddedSize));
        foreach (var ofOneFit in program.Columns.Index().GroupBy(column => column.Item.Posterior))
        {
            var sample = SampleOf(ofOneFit.Key);
            var places = Array.ConvertAll(order, draw => sample.Places[draw]);
            foreach (var (index, (_, coefficient)) in ofOneFit)
            {
                Gather(sample.Coefficients[coefficient], places, draws.Values[(index * program.PaddedSize)..]);
            }
        }

        program.Paths.ForEach(path => SampleOf(path.Posterior));
        byDate = [.. requests.Select(request => new Estimate[request.Dates.GetOffsetAndLength(dates).Length])];
        averages = new Estimate[requests.Count];
    }

    /// <summary>Summarises up to 31 requests over <paramref name="size"/> draws.</summary>
    /// <exception cref="ArithmeticException">A value is not finite.</exception>
    public static DrawSummary[] Summarise(IReadOnlyList<Request> requests, int dates, int size, Workers workers, LaneKernels? kernels = null)
    {
        using var values = new DrawValues(requests, dates, size, kernels ?? LaneKernels.Widest);
        return values.Run(workers);
    }

    public void Dispose() => draws.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Spread(int size, int padded)
    {
        // Steps of the golden ratio spread evenly at every length, and visit each draw once if they share no factor with the size.
        var step = (long)(size / Constants.GoldenRatio);
        while (Euclid.GreatestCommonDivisor(step, size) != 1)
        {
            step++;
        }

        var order = new int[padded];
        for (var place = 0; place < size; place++)
        {
            order[place] = (int)(place * step % size);
        }

        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(double[] values, int[] places, Span<double> target)
    {
        for (var index = 0; index < places.Length; index++)
        {
            target[index] = values[places[index]];
        }
    }

    /// <summary>Turns slots of one value a lane into one run of values for each lane. It goes by blocks that stay in the nearest cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Separate(ReadOnlySpan<double> slots, Span<double> byLane, int width)
    {
        const int Block = 128;
        var size = slots.Length / width;
        for (var first = 0; first < size; first += Block)
        {
            for (var lane = 0; lane < width; lane++)
            {
                var source = slots[((first * width) + lane)..];
                var target = byLane.Slice((lane * size) + first, Math.Min(Block, size - first));
                for (var draw = 0; draw < target.Length; draw++)
                {
                    target[draw] = source[draw * width];
                }
            }
        }
    }

    private DrawSample SampleOf(Posterior posterior) => samples.TryGetValue(posterior, out var sample) ? sample : samples[posterior] = posterior.Sample(size);

    private DrawSummary[] Run(Workers workers)
    {
        // The row after the last date stands for the average inputs. Dates that no summary or sum needs are never evaluated.
        int[] rows = [.. Enumerable.Range(0, dates + 1).Where(row => (program.SumSlots > 0 && row < dates) || WantedAt(row) != 0)];
        var sums = workers.Map([.. rows.Chunk(DatesPerTask)], RunTask);
        var summariser = new DrawSummariser();
        for (var request = 0; request < requests.Count; request++)
        {
            if (program.Sums[request] is { } first)
            {
                averages[request] = summariser.Summarise(Vectors.Combine(sums, Columns.Filled(sums.Length, 1)).AsSpan(first, size), 0);
            }
        }

        return [.. byDate.Zip(averages, (own, average) => new DrawSummary(own, average))];
    }

    /// <summary>A bit for each request that needs a summary at a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int WantedAt(int row)
    {
        var wanted = 0;
        for (var request = 0; request < requests.Count; request++)
        {
            var isWanted = row == dates
                ? requests[request].Averages && program.Sums[request] is null
                : (uint)(row - requests[request].Dates.Start.GetOffset(dates)) < (uint)byDate[request].Length;
            wanted |= isWanted ? 1 << request : 0;
        }

        return wanted;
    }

    /// <summary>Summarises some rows, and returns their share of each average that is summed, draw by draw.</summary>
    private double[] RunTask(int[] rows)
    {
        var width = kernels.Width;
        using var state = LaneMemory.Uncleared(program.Slots * width);
        using var sums = new LaneMemory(Math.Max(1, program.SumSlots * SumsApart));
        var summariser = new DrawSummariser();
        for (var first = 0; first < rows.Length; first += width)
        {
            var lanes = rows.AsSpan(first, Math.Min(width, rows.Length - first));
            var wanted = Load(program, state, lanes, isSummed: true);
            kernels.Summarise(program.Code, program.Table, draws, state, sums, first % SumsApart * program.SumSlots, wanted);
            if (program.KeepsValues)
            {
                SummariseKept(program, state, lanes, summariser);
            }
            else if (!Store(state, lanes))
            {
                Redo(lanes, sums, summariser);
            }
        }

        return Total(sums.Values, width);
    }

    /// <summary>Runs some rows again, to find their intervals without the network. Their weights are 0, since they are in the sums already.</summary>
    private void Redo(ReadOnlySpan<int> lanes, LaneMemory sums, DrawSummariser summariser)
    {
        var exact = new FormulaProgram(requests, size, network: null);
        using var state = LaneMemory.Uncleared(exact.Slots * kernels.Width);
        kernels.Summarise(exact.Code, exact.Table, draws, state, sums, 0, Load(exact, state, lanes, isSummed: false));
        SummariseKept(exact, state, lanes, summariser);
    }

    /// <summary>
    /// Summarises each lane's values on their own. A redone row keeps its mean and sd, whose last bits would otherwise depend on its
    /// neighbours in the vector.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SummariseKept(FormulaProgram compiled, LaneMemory state, ReadOnlySpan<int> lanes, DrawSummariser summariser)
    {
        var width = kernels.Width;
        using var byLane = LaneMemory.Uncleared(size * width);
        for (var request = 0; request < requests.Count; request++)
        {
            var isSeparated = false;
            for (var lane = 0; lane < lanes.Length; lane++)
            {
                if ((WantedAt(lanes[lane]) & (1 << request)) == 0)
                {
                    continue;
                }

                if (!isSeparated)
                {
                    Separate(state.Values.Slice(compiled.Summaries[request] * width, size * width), byLane.Values, width);
                    isSeparated = true;
                }

                var estimate = summariser.Summarise(byLane.Values.Slice(lane * size, size), 0);
                ref var target = ref EstimateAt(request, lanes[lane]);
                target = program.KeepsValues ? estimate : target with { Hpd = estimate.Hpd };
            }
        }
    }

    private ref Estimate EstimateAt(int request, int row) =>
        ref row == dates ? ref averages[request] : ref byDate[request][row - requests[request].Dates.Start.GetOffset(dates)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Total(Span<double> sums, int width)
    {
        var total = new double[program.SumSlots];
        for (var apart = 0; apart < SumsApart && total.Length > 0; apart++)
        {
            var own = sums[((apart / width * width * total.Length) + (apart % width))..];
            for (var slot = 0; slot < total.Length; slot++)
            {
                total[slot] += own[slot * width];
            }
        }

        return total;
    }

    /// <summary>Writes each lane's inputs, and returns the requests that any of them needs. Idle lanes repeat the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Load(FormulaProgram compiled, LaneMemory state, ReadOnlySpan<int> lanes, bool isSummed)
    {
        var width = kernels.Width;
        var slots = state.Values;
        var wanted = 0;
        for (var lane = 0; lane < width; lane++)
        {
            var row = lanes[Math.Min(lane, lanes.Length - 1)];
            wanted |= WantedAt(row);
            slots[(compiled.WeightSlot * width) + lane] = isSummed && lane < lanes.Length && row < dates ? 1.0 / dates : 0;
            foreach (var (slot, values) in compiled.Inputs)
            {
                slots[(slot * width) + lane] = row < dates ? values[Math.Min(row, values.Length - 1)] : Columns.Mean(values);
            }
        }

        foreach (var path in compiled.Paths)
        {
            LoadPath(path, slots[(path.Slot * width)..], lanes);
        }

        return wanted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadPath(PathInput path, Span<double> slots, ReadOnlySpan<int> lanes)
    {
        var sample = samples[path.Posterior];
        Span<int> places = stackalloc int[kernels.Width];
        for (var lane = 0; lane < places.Length; lane++)
        {
            places[lane] = (path.Trend * sample.Dates) + path.Dates[Math.Min(dates - 1, lanes[Math.Min(lane, lanes.Length - 1)])];
        }

        for (var draw = 0; draw < order.Length; draw++)
        {
            var levels = sample.Paths[order[draw]];
            var target = slots.Slice(draw * places.Length, places.Length);
            for (var lane = 0; lane < places.Length; lane++)
            {
                target[lane] = levels[places[lane]];
            }
        }
    }

    /// <summary>Keeps each summary that was wanted, and returns whether all of them are exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Store(LaneMemory state, ReadOnlySpan<int> lanes)
    {
        var width = kernels.Width;
        var areExact = true;
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            var row = lanes[lane];
            for (var wanted = WantedAt(row); wanted != 0; wanted &= wanted - 1)
            {
                var request = int.TrailingZeroCount(wanted);
                var summary = state.Values[((program.Summaries[request] * width) + lane)..];
                var estimate = new Estimate
                {
                    Mean = summary[Selection.Mean * width],
                    Sd = Math.Sqrt(summary[Selection.Variance * width]),
                    Hpd = new Interval(summary[Selection.Lower * width], summary[Selection.Upper * width]),
                };
                if (!double.IsFinite(estimate.Mean + estimate.Sd))
                {
                    throw new ArithmeticException("a draw overflowed");
                }

                areExact &= summary[Selection.IsExact * width] == 1;
                EstimateAt(request, row) = estimate;
            }
        }

        return areExact;
    }
}
