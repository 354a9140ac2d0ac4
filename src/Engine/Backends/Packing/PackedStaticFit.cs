using System.Runtime.CompilerServices;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Static;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>A static fit for the kernels, with the observations that steer its trajectories and their number of steps.</summary>
internal sealed class PackedStaticFit : PackedFit
{
    /// <summary>An observation steers trajectories if its residual is within this many sds of changing sign.</summary>
    private const double NearWithin = 2.6;

    private const double StepsPerStiffness = 1.15;
    private const int MostSteps = 64;

    /// <summary>The length, in posterior sds, from which warm-up tunes a trajectory.</summary>
    private const double FirstTrajectory = 1.7;

    /// <summary>The length beyond which it does not. Nearer π, draws mirror each other and their squares stop mixing.</summary>
    private const double LongestTrajectory = 2.6;

    /// <summary>With σ fixed the posterior is close to normal, and a quarter turn gives an independent draw.</summary>
    private const double QuarterTurn = 1.7;

    /// <summary>The sd of each date's fitted value under the approximation.</summary>
    private readonly double[] spreads;
    private readonly int[] near;
    private readonly int steps;

    private PackedStaticFit(ChainSet set, Coordinates coordinates, double sigma)
        : base(set, coordinates)
    {
        var variances = new double[set.Regression.Dates];
        foreach (var column in coordinates.Columns)
        {
            Vectors.AddProducts(variances, column, column);
        }

        spreads = Array.ConvertAll(variances, Math.Sqrt);
        var distances = new double[spreads.Length];
        var (nearCount, stiffness) = (0, 0.0);
        for (var date = 0; date < spreads.Length; date++)
        {
            // A trajectory crosses this kink at a rate set by the density there, and each crossing errs by the kink's size.
            distances[date] = Math.Abs(coordinates.Response[date]) / spreads[date];
            stiffness += Math.Exp(-distances[date] * distances[date] / 2) * variances[date] / (sigma * sigma);
            nearCount += distances[date] < NearWithin ? 1 : 0;
        }

        int[] nearest = [.. Enumerable.Range(0, spreads.Length)];
        Array.Sort(distances, nearest);
        near = nearest[..Math.Min(nearest.Length, KernelData.BlocksFor(nearCount) * Shape.Block)];
        steps = (int)Math.Clamp(Math.Ceiling(StepsPerStiffness * Math.Sqrt(stiffness)), 3, MostSteps);
    }

    public static PackedStaticFit Of(ChainSet set)
    {
        var (coordinates, sigma) = GaussianApproximation.Of(set.RoughFit);
        return new PackedStaticFit(set, coordinates, sigma);
    }

    public override double[] Data(Shape shape)
    {
        var layout = new StaticLayout(shape);
        var data = KernelData.Rows(Coordinates, shape);
        var ones = new double[spreads.Length];
        Array.Fill(ones, 1);
        var steady = Array.ConvertAll(Coordinates.Response, residual => Set.Regression.Tau - (residual < 0 ? 1 : 0));
        for (var index = 0; index < near.Length; index++)
        {
            steady[near[index]] = Set.Regression.Tau;
            data[layout.NearSharpness + index] = 1 / spreads[near[index]];
            for (var column = 0; column < shape.Columns; column++)
            {
                data[layout.NearRows + KernelData.Place(index, column, shape.Columns)] = data[
                    Datum.Rows + KernelData.Place(near[index], column, shape.Columns)
                ];
            }
        }

        data[Datum.Steps] = steps;
        data[Datum.LongestTrajectory] = Set.Regression.SigmaPrior.IsFixed ? QuarterTurn : LongestTrajectory;
        for (var column = 0; column < shape.Coefficients; column++)
        {
            data[layout.PriorPrecision + column] = Coordinates.PriorPrecision[column][column];
            data[layout.PriorShift + column] = Coordinates.PriorShift[column];
            data[layout.ColumnSums + column] = Vectors.Dot(Coordinates.Columns[column], ones);
            data[layout.SteadyForce + column] = Vectors.Dot(Coordinates.Columns[column], steady);
        }

        WriteProducts(data, shape);
        return data;
    }

    protected override Shape Complete(Shape shape) => shape with { NearBlocks = KernelData.BlocksFor(near.Length), LeapfrogSteps = steps };

    protected override void Start(Span<double> state, ReadOnlySpan<double> spareNormals)
    {
        state[Slot.StepSize] = FirstTrajectory / steps;
        foreach (ref var coordinate in state.Slice(Slot.Coefficients, Shape.Coefficients))
        {
            coordinate *= 2;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteProducts(double[] data, Shape shape)
    {
        var (products, entry) = (new StaticLayout(shape).Products, 0);
        for (var row = 0; row < shape.Columns; row++)
        {
            for (var column = 0; column <= row && column < shape.Coefficients; column++, entry++)
            {
                var (first, second) = (row < shape.Coefficients ? Coordinates.Columns[row] : Coordinates.Response, Coordinates.Columns[column]);
                var target = data.AsSpan(products + (entry / Shape.Panel * shape.Dates * Shape.Panel) + (entry % Shape.Panel));
                for (var date = 0; date < first.Length; date++)
                {
                    target[date * Shape.Panel] = first[date] * second[date];
                }
            }
        }
    }
}
