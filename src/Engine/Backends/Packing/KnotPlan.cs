using System.Runtime.CompilerServices;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>The Hamiltonian moves of a dynamic fit: its knots, the observations that steer its trajectories and their number of steps.</summary>
internal sealed class KnotPlan
{
    /// <summary>Knots in the time that the trends take to drift by one sd of the errors. A bridge's sd is then under 2% of that.</summary>
    private const double KnotsPerHorizon = 2.8;

    /// <summary>How many of the observations that do not steer may be expected on the wrong side of the quantile.</summary>
    private const double Strays = 0.3;

    private const double StepsPerStiffness = 0.4;
    private const int MostSteps = 64;

    private readonly KnotApproximation fit;
    private readonly int segmentBlocks;

    /// <summary>Each segment's observed rows, from the nearest to the quantile.</summary>
    private readonly int[][] nearest;

    private readonly int nearBlocks;
    private readonly int steps;

    /// <summary>The length, in the approximation's sds, from which warm-up may shorten a trajectory.</summary>
    private readonly double trajectory;

    private KnotPlan(int segmentBlocks, KnotApproximation fit)
    {
        (this.fit, this.segmentBlocks) = (fit, segmentBlocks);
        nearest = new int[fit.Segments.Length][];
        var distances = new double[fit.Segments.Length][];
        var stiffness = 0.0;
        foreach (var (index, segment) in fit.Segments.Index())
        {
            nearest[index] = [.. segment.ObservedRows];
            distances[index] = Array.ConvertAll(nearest[index], row => Math.Abs(segment.Residuals[row]) / Math.Sqrt(segment.Variances[row]));
            Array.Sort(distances[index], nearest[index]);
            for (var rank = 0; rank < nearest[index].Length; rank++)
            {
                // A trajectory crosses this kink at a rate set by the density there, and each crossing errs by the kink's size.
                var distance = distances[index][rank];
                stiffness += Math.Exp(-distance * distance / 2) * segment.Variances[nearest[index][rank]] / (fit.Sigma * fit.Sigma);
            }
        }

        // Where a few large kinks hold each unknown, the posterior is wider than the approximation and its tails are exponential.
        var sharpness = stiffness / fit.Dimensions;
        nearBlocks = NearBlocks(distances, tailScale: 0.42 + (0.125 * sharpness));
        trajectory = Math.Min(1.9 + (0.3 * sharpness), 3.5);
        steps = (int)Math.Clamp(Math.Ceiling(StepsPerStiffness * trajectory * Math.Sqrt(stiffness)), 3, MostSteps);
    }

    public Coordinates Coordinates => fit.Coordinates;

    /// <summary>Takes coordinates centred on a rough fit, and its σ. Knots only speed the chains up, so a breakdown gives null.</summary>
    public static KnotPlan? Of(Coordinates design, double sigma)
    {
        var blocks = SegmentBlocks(design.Regression, sigma);
        try
        {
            return new KnotPlan(blocks, new KnotApproximation(design, sigma, blocks * Shape.Block));
        }
        catch (ArithmeticException)
        {
            return null;
        }
    }

    /// <summary>Adds what the moves need to the data of the conjugate sweep.</summary>
    public void Write(double[] data, Shape shape)
    {
        var layout = new KnotLayout(shape);
        data[Datum.Steps] = steps;
        data[Datum.StepSize] = trajectory / steps;
        foreach (var (index, segment) in fit.Segments.Index())
        {
            for (var date = segment.First; date < segment.End; date++)
            {
                segment.WriteCubic(date, data.AsSpan(layout.Cubics + (date * KnotLayout.CubicSlots)));
            }

            var own = data.AsSpan(layout.SegmentData + (index * layout.SegmentSlots), layout.SegmentSlots);
            var near = nearest[index][..Math.Min(nearest[index].Length, nearBlocks * Shape.Block)];
            WriteRows(own, layout, index, near);
            var steady = SteadyForce(index, near);
            Vectors.AddScaled(data.AsSpan(layout.SteadyCoefficientForce, shape.Coefficients), 1, steady);
            steady.AsSpan(shape.Coefficients).CopyTo(own[KnotLayout.SteadyForce..]);
        }
    }

    public Shape Complete(Shape shape) => shape with { SegmentBlocks = segmentBlocks, NearBlocks = nearBlocks, LeapfrogSteps = steps };

    /// <summary>The coefficients have twice the posterior's sd, and the trends are at their mean given them.</summary>
    public void Start(Span<double> state, Shape shape)
    {
        var layout = new KnotLayout(shape);
        var (count, trends) = (shape.Coefficients, shape.Trends);
        state[Slot.StepSize] = trajectory / steps;
        Coordinates.Regression.StateVariances.CopyTo(state[Slot.StateVariance..]);
        var unknowns = new double[count + layout.States];
        for (var index = 0; index < count; index++)
        {
            unknowns[index] = state[Slot.Coefficients + index] *= 2;
        }

        var before = new double[layout.States];
        var cubic = new double[KnotLayout.CubicSlots];
        foreach (var (index, segment) in fit.Segments.Index())
        {
            var change = new double[Shape.Block];
            Vectors.AddCombination(change, fit.Whitened[index], unknowns);
            change.AsSpan(Link.Knot, layout.States).CopyTo(unknowns.AsSpan(count));
            var knot = Vectors.Difference(change, segment.Residuals)[Link.Knot..];
            for (var date = segment.First; date < segment.End; date++)
            {
                segment.WriteCubic(date, cubic);
                for (var trend = 0; trend < trends; trend++)
                {
                    var (level, slope) = (2 * trend, (2 * trend) + 1);
                    state[shape.Paths + (date * trends) + trend] = Vectors.Dot(cubic, [before[level], before[slope], knot[level], knot[slope]]);
                }
            }

            before = knot;
        }
    }

    private static int SegmentBlocks(Regression regression, double sigma)
    {
        // For normal errors, σ is their sd times the standard density at the quantile.
        var sd = sigma / Normal.PDF(0, 1, Normal.InvCDF(0, 1, regression.Tau));
        var stateVariance = regression.StateVariances[0];
        if (regression.Trends == 2)
        {
            stateVariance += regression.StateVariances[1] * Vectors.Dot(regression.Loading, regression.Loading) / regression.Dates;
        }

        var spacing = Knots.Horizon(sd * sd, stateVariance) / KnotsPerHorizon;
        return (int)Math.Clamp(Math.Round(spacing / Shape.Block), 1, KernelData.BlocksFor(regression.Dates));
    }

    /// <summary>The fewest blocks of each segment's nearest observations that leave few enough strays, if residuals have Laplace tails.</summary>
    private static int NearBlocks(double[][] sortedDistances, double tailScale)
    {
        var strays = 0.0;
        for (var rank = sortedDistances.Max(distances => distances.Length) - 1; rank >= Shape.Block; rank--)
        {
            foreach (var distances in sortedDistances)
            {
                strays += rank < distances.Length ? Math.Exp(-distances[rank] / tailScale) / 2 : 0;
            }

            if (strays > Strays)
            {
                return KernelData.BlocksFor(rank + 1);
            }
        }

        return 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteRows(Span<double> own, KnotLayout layout, int index, int[] near)
    {
        var (segment, columns) = (fit.Segments[index], fit.Whitened[index]);
        own[KnotLayout.Length] = segment.Length;
        own[KnotLayout.InverseRootLength] = 1 / Math.Sqrt(segment.Length);
        for (var rank = 0; rank < near.Length; rank++)
        {
            own[layout.NearDates + rank] = segment.DateOf(near[rank]);
            own[layout.NearSharpness + rank] = 1 / Math.Sqrt(segment.Variances[near[rank]]);
        }

        // A residual falls as its fitted value rises, but a row of the link is its fitted value.
        var rows = own[layout.Rows..];
        for (var column = 0; column < columns.Length; column++)
        {
            for (var row = 0; row < Shape.Block + near.Length; row++)
            {
                rows[KernelData.Place(row, column, columns.Length + 1)] =
                    row < Shape.Block ? -columns[column][row] : columns[column][near[row - Shape.Block]];
            }
        }
    }

    /// <summary>Σ x·(τ − 1[r &lt; 0]) over a segment, less the indicators of its near observations.</summary>
    private double[] SteadyForce(int index, int[] near)
    {
        var segment = fit.Segments[index];
        var tau = Coordinates.Regression.Tau;
        var slopes = new double[segment.Residuals.Length];
        Array.ForEach(segment.ObservedRows, row => slopes[row] = tau - (segment.Residuals[row] < 0 ? 1 : 0));
        Array.ForEach(near, row => slopes[row] = tau);
        return Array.ConvertAll(fit.Whitened[index], column => Vectors.Dot(column, slopes));
    }
}
