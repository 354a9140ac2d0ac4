using System.Runtime.CompilerServices;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>
/// A variational normal fit to the coefficients and knots of a dynamic regression with fixed s². It only steers the sampler.
/// A segment touches two knots, so they are eliminated one at a time from the last, in time linear in the dates.
/// </summary>
internal sealed class KnotApproximation
{
    private const int MostIterations = 60;

    /// <summary>Whatever the mean does, the weights need this many steps to forget their start.</summary>
    private const int FewestIterations = 6;

    /// <summary>The shares of a whole step that the mean and the weights take.</summary>
    private const double MeanDamping = 0.7;

    private const double WeightDamping = 0.5;

    /// <summary>The fit has settled when Newton's step is this many sds for each unknown, in mean square.</summary>
    private const double Settled = 0.002;

    private readonly Coordinates design;
    private readonly int count;
    private readonly int states;
    private readonly double[] mean;
    private readonly Elimination[] knots;
    private readonly Elimination coefficients;

    /// <summary>Starts from the origin of <paramref name="design"/>, with straight trends and this σ.</summary>
    public KnotApproximation(Coordinates design, double sigma, int spacing)
    {
        var regression = design.Regression;
        (this.design, Sigma) = (design, sigma);
        (count, states) = (regression.Coefficients, 2 * regression.Trends);
        Segments = new Segment[((regression.Dates - 1) / spacing) + 1];
        for (var index = 0; index < Segments.Length; index++)
        {
            Segments[index] = new Segment(design, index * spacing, Math.Min((index + 1) * spacing, regression.Dates));
        }

        mean = new double[count];
        knots = Array.ConvertAll(Segments, _ => new Elimination(count + (2 * states), kept: count + states));
        coefficients = new Elimination(count, kept: 0);
        Whitened = Array.ConvertAll(Segments, segment => Segment.Matrix(segment.Columns.Length, segment.Residuals.Length));
        Fit();
        Coordinates = Turn();
    }

    /// <summary>With the residuals and variances of the fit.</summary>
    public Segment[] Segments { get; }

    public int Dimensions => count + (states * Segments.Length);

    /// <summary>A typical σ.</summary>
    public double Sigma { get; private set; }

    /// <summary>Coordinates in which the coefficients are standard normals, turned so that the prior's precision is diagonal.</summary>
    public Coordinates Coordinates { get; }

    /// <summary>Each segment's columns for the unknowns of <see cref="KnotLayout"/>.</summary>
    public double[][][] Whitened { get; }

    private void Fit()
    {
        // Weights that start too small grow in a step or two, but ones that start too large only halve.
        var tau = design.Regression.Tau;
        var weight = Math.Pow(tau * (1 - tau) / Sigma, 2);
        foreach (var segment in Segments)
        {
            Array.ForEach(segment.ObservedRows, row => segment.Weights[row] = weight);
        }

        Factor();
        FindVariances();
        for (var iteration = 1; iteration <= MostIterations; iteration++)
        {
            Smooth();
            var squaredStep = Factor() / Dimensions;

            // A step of more than a few standard deviations would leave the region that the weights describe.
            Step(MeanDamping / Math.Max(1, Math.Sqrt(squaredStep / 2)));
            FindVariances();
            if (iteration >= FewestIterations && squaredStep < Settled)
            {
                break;
            }
        }
    }

    /// <summary>Takes the mean slope of ρ/σ under a normal around each residual, and moves each weight towards the mean curvature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth()
    {
        var tau = design.Regression.Tau;
        var (shape, scale) = design.Regression.SigmaPrior;
        foreach (var segment in Segments)
        {
            foreach (var row in segment.ObservedRows)
            {
                var sd = Math.Sqrt(segment.Variances[row]);
                var z = segment.Residuals[row] / sd;
                var below = z < 0 ? 1.0 : 0;
                var density = 0.0;
                if (Math.Abs(z) < 5)
                {
                    below = SpecialFunctions.Erfc(z * Constants.Sqrt1Over2) / 2;
                    density = Math.Exp(-z * z / 2) / (Constants.Sqrt2Pi * sd);
                }

                segment.Pulls[row] = (tau - below) / Sigma;
                segment.Weights[row] += WeightDamping * ((density / Sigma) - segment.Weights[row]);
                scale += (segment.Residuals[row] * (tau - below)) + (segment.Variances[row] * density);
                shape++;
            }
        }

        Sigma = scale / shape;
    }

    /// <summary>Eliminates every knot and then the coefficients, and returns the squared length of Newton's step in sds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Factor()
    {
        var squaredStep = 0.0;
        for (var index = Segments.Length - 1; index >= 0; index--)
        {
            knots[index].Clear();
            if (index + 1 < Segments.Length)
            {
                Carry(knots[index + 1], knots[index]);
            }

            Segments[index].AddTo(knots[index]);
            squaredStep += knots[index].Eliminate();
        }

        for (var row = 0; row < count; row++)
        {
            coefficients.Right[row] = knots[0].Right[row] + design.PriorShift[row] - Vectors.Dot(design.PriorPrecision[row], mean);
            for (var column = 0; column <= row; column++)
            {
                coefficients.Lower[row][column] = knots[0].Lower[row][column] + design.PriorPrecision[row][column];
            }
        }

        return squaredStep + coefficients.Eliminate();
    }

    /// <summary>What a segment has left to say of the knot before it is, to the earlier segment, about its own knot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Carry(Elimination later, Elimination earlier)
    {
        for (var row = 0; row < count + states; row++)
        {
            var place = row < count ? row : row + states;
            earlier.Right[place] = later.Right[row];
            for (var column = 0; column <= row; column++)
            {
                earlier.Lower[place][column < count ? column : column + states] = later.Lower[row][column];
            }
        }
    }

    private void Step(double share)
    {
        var step = new double[count + (2 * states)];
        coefficients.Solve(step, share);
        Vectors.AddScaled(mean, 1, step);
        for (var index = 0; index < Segments.Length; index++)
        {
            knots[index].Solve(step, share);
            Vectors.AddScaled(Segments[index].Residuals, -1, Vectors.Combine(Segments[index].Columns, step));
            step.AsSpan(count + states).CopyTo(step.AsSpan(count));
        }
    }

    /// <summary>
    /// The knot before a segment is a linear function of the coefficients plus noise of its own. So a row's variance has three
    /// independent parts: from the coefficients, from that noise and from the segment's own knot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindVariances()
    {
        var response = Segment.Matrix(count, states);
        var noise = Segment.Matrix(states, states);
        for (var index = 0; index < Segments.Length; index++)
        {
            var (columns, variances) = (WhitenKnot(index), Segments[index].Variances);
            var (before, own) = (columns[count..(count + states)], columns[(count + states)..]);
            for (var column = 0; column < count; column++)
            {
                Vectors.AddCombination(columns[column], before, response[column]);
                columns[column].AsSpan(Link.Knot, states).CopyTo(response[column]);
            }

            coefficients.Whiten(columns);
            Array.Clear(variances);
            for (var column = 0; column < count; column++)
            {
                Vectors.AddProducts(variances, columns[column], columns[column]);
            }

            var nextNoise = Segment.Matrix(states, states);
            for (var state = 0; state < states; state++)
            {
                var covariances = Vectors.Combine(before, noise[state]);
                Vectors.AddProducts(variances, before[state], covariances);
                Vectors.AddProducts(variances, own[state], own[state]);
                for (var row = 0; row < states; row++)
                {
                    Vectors.AddScaled(nextNoise[row], before[state][Link.Knot + row], covariances.AsSpan(Link.Knot));
                    Vectors.AddScaled(nextNoise[row], own[state][Link.Knot + row], own[state].AsSpan(Link.Knot));
                }
            }

            noise = nextNoise;
        }
    }

    /// <summary>Writes a segment's columns to <see cref="Whitened"/>, with only its own knot whitened.</summary>
    private double[][] WhitenKnot(int index)
    {
        var columns = Whitened[index];
        for (var column = 0; column < columns.Length; column++)
        {
            Segments[index].Columns[column].CopyTo(columns[column], 0);
        }

        knots[index].Whiten(columns);
        return columns;
    }

    private Coordinates Turn()
    {
        var root = Matrix<double>.Build.DenseIdentity(count).ToColumnArrays();
        coefficients.Whiten(root);
        var prior = Array.ConvertAll(root, axis => Vectors.Combine(design.PriorPrecision, axis));
        var turn = Matrix<double>.Build.Dense(count, count, (row, column) => Vectors.Dot(prior[row], root[column])).Evd(Symmetricity.Symmetric);
        var axes = Array.ConvertAll(turn.EigenVectors.ToColumnArrays(), weights => Vectors.Combine(root, weights));
        for (var index = 0; index < Segments.Length; index++)
        {
            var columns = WhitenKnot(index);
            Array.ConvertAll(axes, axis => Vectors.Combine(columns, axis)).CopyTo(columns, 0);
        }

        return design.Moved(mean, axes);
    }
}
