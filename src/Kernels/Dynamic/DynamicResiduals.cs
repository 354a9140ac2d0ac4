using CoVaR.Gpu.Kernels.Algebra;

namespace CoVaR.Gpu.Kernels.Dynamic;

/// <summary>The residuals of a dynamic fit.</summary>
internal static class DynamicResiduals<TLane, TData, TState>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
{
    /// <summary>Writes each date's residual from these coefficients and paths, or 0 where it has no observation.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Write(in Shape shape, TData data, TState state, TState coefficients, TState paths)
    {
        var (dates, trends) = (shape.Dates, shape.Trends);
        var residuals = state.At(shape.Residuals);
        var calendar = data.At(new DynamicLayout(shape).Calendars);
        Design<TLane, TData, TState>.Residuals(data.At(Datum.Rows), shape.Blocks, shape.Coefficients, coefficients, residuals);
        for (var date = 0; date < dates; date++)
        {
            // With one trend the loading is 0.
            var trend = TLane.MultiplyAdd(calendar[Calendar.Loading], paths[trends - 1], paths[0]);
            residuals[date] = (residuals[date] - trend) * calendar[Calendar.Observed];
            calendar = calendar.At(Calendar.Slots);
            paths = paths.At(trends);
        }
    }
}
