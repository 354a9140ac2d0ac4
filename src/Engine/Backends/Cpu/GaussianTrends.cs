using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Numerics;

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

    /// <summary>Starts with each date's weight at 1 and every shock at 0.</summary>
    public GaussianTrends(Coordinates coordinates, double[]? times = null)
    {
        shape = KernelData.ShapeOf(coordinates.Regression);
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

    /// <summary>One slot of the state, lane by lane.</summary>
    public Span<double> Lanes(int slot) => state.Values.Slice(slot * TLane.Width, TLane.Width);

    public void SetResponse(double[] response) => KernelData.WriteColumn(data.Values[Datum.Rows..], shape.Coefficients, shape.Columns, response);

    /// <summary>Filters with each date's error variance equal to <paramref name="variance"/> times its weight.</summary>
    public void Filter(TLane variance)
    {
        KalmanFilter<TLane, BroadcastCursor<TLane>, LaneCursor<TLane>, TStates>.Gains(shape, Data, State, variance, State[Slot.StateVariance], State[Slot.StateVariance + 1]);
        KalmanFilter<TLane, BroadcastCursor<TLane>, LaneCursor<TLane>, TStates>.Equations(shape, Data, State, 0, State.At(shape.Equations));
    }

    public void DrawShocks(int sweep) => SimulationSmoother<TLane, BroadcastCursor<TLane>, LaneCursor<TLane>, TStates>.DrawShocks(shape, State, sweep);

    /// <summary>Filters, then writes the coefficients and trends: their mean while the shocks are 0, and a draw once they are drawn.</summary>
    public void Smooth(TLane variance)
    {
        Filter(variance);
        SimulationSmoother<TLane, BroadcastCursor<TLane>, LaneCursor<TLane>, TStates>.Run(shape, Data, State, 0, variance, 0);
    }

    public void Dispose()
    {
        data.Dispose();
        state.Dispose();
    }
}
