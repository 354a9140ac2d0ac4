using System.Runtime.CompilerServices;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Kernels.Static;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>Lays arrays out as the kernels read them.</summary>
internal static class KernelData
{
    public static int BlocksFor(int dates) => (dates + Shape.Block - 1) / Shape.Block;

    public static Shape ShapeOf(Regression regression) =>
        new()
        {
            Blocks = BlocksFor(regression.Dates),
            Coefficients = regression.Coefficients,
            Trends = regression.Trends,
            EstimatesVariances = regression.StatePrior is null ? 0 : 1,
        };

    public static int StateSlots(Shape shape) =>
        shape switch
        {
            { Trends: > 0 } => new KnotLayout(shape).StateSlots,
            { Fast: 0 } => new GibbsLayout(shape).StateSlots,
            _ => new HamiltonianLayout(shape).StateSlots,
        };

    public static int DataSlots(Shape shape) =>
        shape switch
        {
            { Trends: > 0 } => new KnotLayout(shape).DataSlots,
            { Fast: 0 } => new GibbsLayout(shape).DataSlots,
            _ => new HamiltonianLayout(shape).DataSlots,
        };

    public static void WriteStream(Span<double> state, ulong stream) =>
        (state[Slot.StreamLow], state[Slot.StreamHigh]) = ((uint)stream, stream >> 32);

    /// <summary>Copies values to slots <paramref name="stride"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Interleave(ReadOnlySpan<double> values, Span<double> slots, int stride)
    {
        for (var slot = 0; slot < values.Length; slot++)
        {
            slots[slot * stride] = values[slot];
        }
    }

    /// <summary>The place of one value in a matrix of <paramref name="columns"/> columns stored in blocks of dates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Place(int date, int column, int columns) => ((((date / Shape.Block) * columns) + column) * Shape.Block) + (date % Shape.Block);

    /// <summary>Writes one column of a matrix stored in blocks of dates. A missing value becomes 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteColumn(Span<double> matrix, int column, int columns, ReadOnlySpan<double> values)
    {
        for (var date = 0; date < values.Length; date++)
        {
            matrix[Place(date, column, columns)] = double.IsNaN(values[date]) ? 0 : values[date];
        }
    }

    /// <summary>The slots before the rows, which are all that a device needs to draw a dynamic fit's scales.</summary>
    public static double[] FixedSlots(Regression regression)
    {
        var slots = new double[Datum.Rows];
        slots[Datum.Tau] = regression.Tau;
        slots[Datum.SigmaShape] = regression.SigmaPrior.Shape + (regression.Trends == 0 ? regression.Dates : regression.ObservedDates().Length);
        slots[Datum.SigmaScale] = regression.SigmaPrior.Scale;
        (slots[Datum.StateShape], slots[Datum.StateScale]) = regression.StatePrior ?? default;
        slots[Datum.Steps] = regression.Trends == 0 ? 0 : regression.Dates - 1;
        return slots;
    }

    /// <summary>The data of a fit with its fixed slots and rows written, and the rest zero.</summary>
    public static double[] Rows(Coordinates coordinates, Shape shape)
    {
        var data = new double[DataSlots(shape)];
        FixedSlots(coordinates.Regression).CopyTo(data, 0);
        for (var column = 0; column < shape.Columns; column++)
        {
            WriteColumn(
                data.AsSpan(Datum.Rows),
                column,
                shape.Columns,
                column < shape.Coefficients ? coordinates.Columns[column] : coordinates.Response
            );
        }

        return data;
    }

    /// <summary>The whole data of a dynamic fit. The dates are one period apart unless <paramref name="times"/> says otherwise.</summary>
    public static double[] Dynamic(Coordinates coordinates, Shape shape, double[]? times = null)
    {
        var regression = coordinates.Regression;
        var layout = new DynamicLayout(shape);
        var data = Rows(coordinates, shape);
        for (var row = 0; row < shape.Coefficients; row++)
        {
            coordinates.PriorPrecision[row].AsSpan(0, row + 1).CopyTo(data.AsSpan(layout.Prior + Shape.Packed(row)));
        }

        coordinates.PriorShift.CopyTo(data, layout.Prior + Shape.Packed(shape.Coefficients));
        for (var date = 0; date < regression.Dates; date++)
        {
            var calendar = data.AsSpan(layout.Calendars + (date * Calendar.Slots));
            calendar[Calendar.Observed] = double.IsNaN(regression.Response[date]) ? 0 : 1;
            calendar[Calendar.Loading] = regression.Trends == 2 ? regression.Loading[date] : 0;
            calendar[Calendar.Step] =
                date + 1 == regression.Dates ? 0
                : times is null ? 1
                : times[date + 1] - times[date];
            calendar[Calendar.RootStep] = Math.Sqrt(calendar[Calendar.Step]);
        }

        return data;
    }
}
