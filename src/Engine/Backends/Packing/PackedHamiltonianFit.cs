using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Static;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>
/// A static fit for the fast sampler, with its rows in order of distance and its trajectories planned. Lengths are in sds of the
/// approximation. A row's distance is |y|/|x|, the shortest move from the origin that changes the sign of its residual.
/// </summary>
internal sealed class PackedHamiltonianFit : PackedStaticFit
{
    private const int FewestSteps = 3;
    private const int MostSteps = 64;

    /// <summary>Roughness is about 1 at the median of weekly returns, and 3 at τ = 0.01. Beyond this it changes nothing.</summary>
    private const double MostRoughness = 8;

    /// <summary>Distances are rounded down to one of this many grades for each sd, so that rows can be sorted by counting.</summary>
    private const int GradesPerSd = 16;

    private const int Grades = 256;

    /// <summary>|x| for each date.</summary>
    private readonly double[] spreads;
    private readonly byte[] grades;

    /// <summary>The dates, nearest first.</summary>
    private readonly int[] order;
    private readonly int nearBlocks;
    private readonly int steps;
    private readonly double stepSize;

    public PackedHamiltonianFit(ChainSet set, Coordinates coordinates, double sigma)
        : base(set, coordinates)
    {
        spreads = new double[set.Regression.Dates];
        using var scratch = Scratch.Of(spreads.Length);
        Vectors.RowSquares(spreads, coordinates.ColumnsIn(scratch));
        grades = new byte[spreads.Length];
        var stiffness = Measure() / (sigma * sigma);
        (order, var upToGrade) = Sorted(grades);

        // A quarter turn, π/2, gives an independent draw from a normal. The sharper the kinks, the longer the posterior's tails
        // beside the approximation's, and the more it costs to cross a kink unfelt or in a long step. The constants were
        // chosen for the least time to convergence on weekly returns.
        var roughness = Math.Min(Math.Sqrt(stiffness / set.Regression.Coefficients), MostRoughness);
        var length = 1.6 + (0.22 * roughness);
        var nearWithin = Math.Max(1.65, 0.8 + (0.65 * roughness));
        var stepsPerLength = Math.Min(0.45, 0.2 + (0.07 * roughness)) * Math.Sqrt(stiffness);
        nearBlocks = KernelData.BlocksFor(upToGrade[(int)(nearWithin * GradesPerSd)]);

        var wanted = Math.Max(FewestSteps, Math.Ceiling(stepsPerLength * length));
        steps = (int)Math.Min(wanted, MostSteps);
        stepSize = length / wanted;
    }

    public override void Write(Shape shape, Span<double> data)
    {
        var layout = new HamiltonianLayout(shape);
        data[..layout.DataSlots].Clear();
        KernelData.FixedSlots(Set.Regression).CopyTo(data);
        data[Datum.Steps] = steps;
        data[Datum.StepSize] = stepSize;
        using var scratch = Scratch.Of(spreads.Length);
        var columns = Coordinates.ColumnsIn(scratch);
        WriteRows(data[Datum.Rows..], columns, shape);
        WritePrior(data[layout.PriorPrecision..], data[layout.PriorShift..]);

        var slopes = CheckLoss.Slopes(Coordinates.Response, Set.Regression.Tau);
        SmallMatrix.Product(columns, slopes).CopyTo(data[layout.Descent..]);
        data[layout.OriginLoss] = Vectors.Dot(slopes, Coordinates.Response);
        data[layout.OwnNearBlocks] = nearBlocks;
        for (var block = 0; block < shape.Blocks; block++)
        {
            data[layout.Clearance + block] = ClearanceFrom(block * Shape.Block);
        }

        for (var place = 0; place < Math.Min(order.Length, nearBlocks * Shape.Block); place++)
        {
            data[layout.NearSharpness + place] = 1 / spreads[order[place]];
        }
    }

    protected override Shape Complete(Shape shape) => shape with { NearBlocks = nearBlocks, LeapfrogSteps = steps };

    /// <summary>The places in order of grade, and how many have each grade or a lower one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Order, int[] UpToGrade) Sorted(byte[] grades)
    {
        var next = new int[Grades + 1];
        foreach (var grade in grades)
        {
            next[grade + 1]++;
        }

        for (var grade = 1; grade < Grades; grade++)
        {
            next[grade] += next[grade - 1];
        }

        var order = new int[grades.Length];
        for (var place = 0; place < grades.Length; place++)
        {
            order[next[grades[place]]++] = place;
        }

        return (order, next);
    }

    /// <summary>
    /// Turns <see cref="spreads"/> from squares into roots, and writes the grades. Returns the stiffness times σ²: a trajectory crosses each
    /// kink at a rate set by the density there, and each crossing errs by the kink's size, |x|/σ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Measure()
    {
        var response = Coordinates.Response;
        using var scratch = Scratch.Of(response.Length);
        var distances = scratch.Take();
        var sums = Vector512<double>.Zero;
        for (var at = 0; at < response.Length; at += Octet.Size)
        {
            var square = Octet.Load(spreads, at, filler: 1);
            var spread = Vector512.Sqrt(square);
            var distance = Vector512.Abs(Octet.Load(response, at)) / spread;
            sums += (Octet.Bell(distance * distance) * square) & Octet.Within(response.Length, at);
            Octet.Store(spreads, at, spread);
            Octet.Store(distances, at, distance);
        }

        for (var date = 0; date < distances.Length; date++)
        {
            grades[date] = (byte)(int)Math.Min(distances[date] * GradesPerSd, Grades - 1);
        }

        var sum = Vector512.Sum(sums);
        return double.IsFinite(sum) ? sum : throw new ArithmeticException("the approximation of the posterior overflowed");
    }

    /// <summary>The squared distance of the rows from this place on, less a margin for rounding. Padding is never reached.</summary>
    private double ClearanceFrom(int place)
    {
        if (place >= order.Length)
        {
            return double.MaxValue;
        }

        var distance = 0.999 * grades[order[place]] / GradesPerSd;
        return distance * distance;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteRows(Span<double> rows, double[][] columns, Shape shape)
    {
        var response = Coordinates.Response;
        for (var place = 0; place < order.Length; place++)
        {
            var date = order[place];
            var sign = response[date] < 0 ? -1.0 : 1;
            var row = rows[KernelData.Place(place, 0, shape.Columns)..];
            for (var column = 0; column < columns.Length; column++)
            {
                row[column * Shape.Block] = sign * columns[column][date];
            }

            row[columns.Length * Shape.Block] = sign * response[date];
        }
    }
}
