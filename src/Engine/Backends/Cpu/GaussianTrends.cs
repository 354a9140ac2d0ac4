using System.Runtime.CompilerServices;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Cpu;

/// <summary>
/// The sampler's filter and smoother on a dynamic regression with normal errors, driven from outside a sweep: one problem
/// a lane, all on the same data.
/// </summary>
internal sealed unsafe class GaussianTrends<TLane, TStates> : IDisposable
    where TLane : unmanaged, ILane<TLane>
    where TStates : struct, IStates
{
    private readonly LaneMemory data;
    private readonly LaneMemory state;
    private readonly Shape shape;
    private readonly int dates;

    /// <summary>Starts with each date's weight at 1 and every shock at 0.</summary>
    public GaussianTrends(Coordinates coordinates, double[]? times = null)
    {
        (shape, dates) = (KernelData.ShapeOf(coordinates.Regression), coordinates.Regression.Dates);
        data = new LaneMemory(KernelData.Dynamic(coordinates, shape, times));
        state = new LaneMemory(KernelData.StateSlots(shape) * TLane.Width);
        state.Values.Slice(shape.Residuals * TLane.Width, shape.Dates * TLane.Width).Fill(1);
        for (var trend = 0; trend < shape.Trends; trend++)
        {
            Lanes(Slot.StateVariance + trend).Fill(coordinates.Regression.StateVariances[trend]);
        }
    }

    public Shape Shape => shape;

    public BroadcastCursor<TLane> Data => new(data.Start);

    public LaneCursor<TLane> State => new((TLane*)state.Start);

    /// <summary>The whole state: slot after slot, one value a lane.</summary>
    public Span<double> Slots => state.Values;

    /// <summary>One slot of the state, lane by lane.</summary>
    public Span<double> Lanes(int slot) => state.Values.Slice(slot * TLane.Width, TLane.Width);

    public void SetResponse(double[] response) => KernelData.WriteColumn(data.Values[Datum.Rows..], shape.Coefficients, shape.Columns, response);

    /// <summary>What <see cref="Smooth"/> left in the first lane: the coefficients, d₀ at every date, then d₁.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Unknowns()
    {
        var unknowns = new double[shape.Coefficients + (shape.Trends * dates)];
        var slots = state.Start;
        var next = 0;
        for (; next < shape.Coefficients; next++)
        {
            unknowns[next] = slots[(Slot.Coefficients + next) * TLane.Width];
        }

        for (var trend = 0; trend < shape.Trends; trend++)
        {
            for (var date = 0; date < dates; date++)
            {
                unknowns[next++] = slots[(shape.Paths + (date * shape.Trends) + trend) * TLane.Width];
            }
        }

        return unknowns;
    }

    public void DrawShocks(int sweep) =>
        SimulationSmoother<TLane, BroadcastCursor<TLane>, LaneCursor<TLane>, TStates>.DrawShocks(shape, State, sweep);

    /// <summary>
    /// Writes the coefficients and trends: their mean while the shocks are 0, and a draw once they are drawn. Each date's error
    /// variance is <paramref name="variance"/> times its weight.
    /// </summary>
    public void Smooth(TLane variance)
    {
        KalmanFilter<TLane, BroadcastCursor<TLane>, LaneCursor<TLane>, TStates>.Gains(shape, Data, State, variance);
        KalmanFilter<TLane, BroadcastCursor<TLane>, LaneCursor<TLane>, TStates>.Equations(shape, Data, State, 0, State.At(shape.Equations));
        SimulationSmoother<TLane, BroadcastCursor<TLane>, LaneCursor<TLane>, TStates>.Run(shape, Data, State, 0, variance, 0);
    }

    /// <summary>Fixes each date's error variance at its weight, and frees the weights' slots for <see cref="SmoothLanes"/>.</summary>
    public void FixWeights()
    {
        KalmanFilter<TLane, BroadcastCursor<TLane>, LaneCursor<TLane>, TStates>.Gains(shape, Data, State, 1);
        SetResponse(new double[dates]);
    }

    /// <summary>
    /// As <see cref="Smooth"/>, after <see cref="FixWeights"/>, with each lane's own response in the weights' slots. It enters as
    /// minus the errors' mean. The observations' shocks are left out.
    /// </summary>
    public void SmoothLanes()
    {
        KalmanFilter<TLane, BroadcastCursor<TLane>, LaneCursor<TLane>, TStates>.Equations(shape, Data, State, -1, State.At(shape.Equations));
        SimulationSmoother<TLane, BroadcastCursor<TLane>, LaneCursor<TLane>, TStates>.Run(shape, Data, State, -1, 0, 0);
    }

    public void Dispose()
    {
        data.Dispose();
        state.Dispose();
    }
}
