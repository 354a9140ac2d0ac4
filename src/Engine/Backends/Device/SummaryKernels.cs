using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Kernels.Summaries;
using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>The entry points that ILGPU compiles for the stages after sampling.</summary>
internal static class SummaryKernels
{
    /// <summary>The threads that share one move, or one column to gather.</summary>
    public const int Team = 32;

    public static void Regroup(Index1D thread, MoveLaunch launch)
    {
        var move = launch.Moves[thread.X / Team];
        for (var chain = thread.X % Team; chain < move.Chains; chain += Team)
        {
            for (var draw = 0; draw < move.Count; draw++)
            {
                launch.Shelf[move.To + (chain * move.NewLength) + draw] = launch.Shelf[move.From + (chain * move.OldLength) + (draw * move.Every)];
            }
        }
    }

    public static void SumColumns(Index1D thread, SumLaunch launch)
    {
        var first = launch.First + (thread.X * launch.Count);
        var sum = 0.0;
        for (var draw = 0; draw < launch.Count; draw++)
        {
            sum += launch.Columns[first + draw];
        }

        launch.Sums[thread] = sum;
    }

    public static void Review(Index1D thread, ReviewLaunch launch)
    {
        var share = launch.Shares[launch.First + thread];
        var fit = launch.Fits[share.Job];
        ReviewKernel<ScalarLane, DeviceCursor>.Run(
            fit.Layout,
            new DeviceCursor(launch.Draws, fit.Draws, 1),
            new DeviceCursor(launch.Inputs, fit.Forms, 1),
            new DeviceCursor(launch.Inputs, fit.Scores, 1),
            new DeviceCursor(launch.Results, fit.Results, 1),
            new DeviceCursor(launch.State, thread, launch.Threads),
            share.Part
        );
    }

    public static void Gather(Index1D thread, GatherLaunch launch)
    {
        var column = launch.Columns[thread.X / Team];
        var padded = (column.Size + FormulaTable.Padding - 1) & -FormulaTable.Padding;
        for (var draw = thread.X % Team; draw < padded; draw += Team)
        {
            // No shelved fit has so many draws that the product overflows.
            var place = Math.Min(draw, column.Size - 1) * column.Stored / column.Size;
            launch.Memory[column.To + draw] = (float)(launch.Shelf[column.From + place] - column.Mean);
        }
    }

    public static void SumFormulas(Index1D thread, FormulaLaunch launch)
    {
        var share = launch.Shares[launch.First + thread];
        RowSummaries<ScalarSingle, DeviceSingles, DeviceTable>.Sum(
            new DeviceTable(launch.Table, share.Job),
            new DeviceSingles(launch.Memory, 0, 1),
            new DeviceSingles(launch.State, thread, launch.Threads),
            share.Part,
            1
        );
    }

    public static void SummariseFormulas(Index1D thread, FormulaLaunch launch)
    {
        var share = launch.Shares[launch.First + thread];
        RowSummaries<ScalarSingle, DeviceSingles, DeviceTable>.Summarise(
            new DeviceTable(launch.Table, share.Job),
            new DeviceSingles(launch.Memory, 0, 1),
            new DeviceSingles(launch.State, thread, launch.Threads),
            new DeviceSingles(launch.Results, 0, 1),
            share.Part,
            share.Part + 1
        );
    }
}
