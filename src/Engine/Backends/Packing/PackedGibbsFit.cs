using System.Runtime.CompilerServices;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Static;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>A static fit for the Gibbs sampler, with the products of its columns that every sweep sums.</summary>
internal sealed class PackedGibbsFit(ChainSet set, Coordinates coordinates) : PackedStaticFit(set, coordinates)
{
    public override void Write(Shape shape, Span<double> data) => Data(shape).CopyTo(data);

    protected override Shape Complete(Shape shape) => shape;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteProducts(Span<double> products, Shape shape)
    {
        var entry = 0;
        for (var row = 0; row < shape.Columns; row++)
        {
            var first = row < shape.Coefficients ? Coordinates.Columns[row] : Coordinates.Response;
            for (var column = 0; column <= row && column < shape.Coefficients; column++, entry++)
            {
                var second = Coordinates.Columns[column];
                var target = products[((entry / Shape.Panel * shape.Dates * Shape.Panel) + (entry % Shape.Panel))..];
                for (var date = 0; date < first.Length; date++)
                {
                    target[date * Shape.Panel] = first[date] * second[date];
                }
            }
        }
    }

    private double[] Data(Shape shape)
    {
        var layout = new GibbsLayout(shape);
        var data = KernelData.Rows(Coordinates, shape);
        WritePrior(data.AsSpan(layout.PriorPrecision), data.AsSpan(layout.PriorShift));
        for (var column = 0; column < shape.Coefficients; column++)
        {
            data[layout.ColumnSums + column] = Vectors.Sum(Coordinates.Columns[column]);
        }

        WriteProducts(data.AsSpan(layout.Products), shape);
        return data;
    }
}
