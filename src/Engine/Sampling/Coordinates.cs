using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Sampling;

/// <summary>A regression rewritten for φ, where θ = Origin + Σⱼ φⱼ·Axes[j]. The prior is carried along, so the posterior is the same.</summary>
internal sealed class Coordinates
{
    public Coordinates(Regression regression, double[] origin, double[][] axes)
    {
        (Regression, Origin, Axes) = (regression, origin, axes);
        PriorPrecision = new double[axes.Length][];
        PriorShift = new double[axes.Length];
        var priorMean = Vectors.Difference(regression.PriorMean, origin);
        for (var axis = 0; axis < axes.Length; axis++)
        {
            var weighted = Numerics.Columns.Times(axes[axis], regression.PriorPrecision);
            PriorPrecision[axis] = SmallMatrix.Product(axes, weighted);
            PriorShift[axis] = Vectors.Dot(weighted, priorMean);
        }

        foreach (var factor in regression.PriorFactors)
        {
            var weights = SmallMatrix.Product(axes, factor.Weights);
            Vectors.AddScaled(PriorShift, factor.Target - Vectors.Dot(factor.Weights, origin), weights);
            for (var axis = 0; axis < axes.Length; axis++)
            {
                Vectors.AddScaled(PriorPrecision[axis], weights[axis], weights);
            }
        }
    }

    public Regression Regression { get; }

    public double[] Origin { get; }

    public double[][] Axes { get; }

    /// <summary>The response less the fit at the origin.</summary>
    public double[] Response
    {
        get => field ??= Vectors.Residuals(Regression.Response, Regression.Columns, Origin);
        private init;
    }

    public double[][] Columns
    {
        get => field ??= SmallMatrix.Product(Axes, Regression.Columns);
        private init;
    }

    public double[][] PriorPrecision { get; }

    /// <summary>The prior's precision times its mean.</summary>
    public double[] PriorShift { get; }

    /// <summary>Coordinates in which the columns are orthonormal.</summary>
    /// <exception cref="ArithmeticException">They are collinear.</exception>
    public static Coordinates Whitened(Regression regression) =>
        (regression.Basis ?? Orthonormal.Of(regression.Columns)) is { Dependent: < 0 } basis
            ? new(regression, new double[regression.Coefficients], basis.Recipes) { Columns = basis.Columns, Response = regression.Response }
            : throw new ArithmeticException("the regressors are too nearly collinear");

    /// <summary><see cref="Columns"/> in borrowed arrays, for a caller that would rather work them out again than keep them.</summary>
    public double[][] ColumnsIn(Scratch scratch)
    {
        var columns = new double[Axes.Length][];
        for (var axis = 0; axis < Axes.Length; axis++)
        {
            columns[axis] = scratch.Take();
            Vectors.Combine(columns[axis], [], Regression.Columns, Axes[axis]);
        }

        return columns;
    }

    /// <summary>Writes θ for a point φ.</summary>
    public void ToCoefficients(ReadOnlySpan<double> point, Span<double> coefficients) =>
        Vectors.Combine(coefficients[..Axes.Length], Origin, Axes, point[..Axes.Length]);

    public double[] ToCoefficients(ReadOnlySpan<double> point)
    {
        var coefficients = new double[Axes.Length];
        ToCoefficients(point, coefficients);
        return coefficients;
    }

    /// <summary>The coordinates with this origin and these axes, both given in terms of φ.</summary>
    public Coordinates Moved(double[] origin, double[][] axes) =>
        new(Regression, ToCoefficients(origin), SmallMatrix.Product(axes, Axes));
}
