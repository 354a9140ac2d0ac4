using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Models.Static;

/// <summary>
/// The centre of the distribution: y = x'γ + (x'δ)·ε, with ε alike at every date. It implies the coefficients γ + q_ε(τ)·δ at every
/// level, and rests on all the observations. γ and δ are fitted under a Student's t, so that no crash decides them, in the
/// coordinates of a <see cref="Static.Basis"/>.
/// </summary>
internal sealed class LocationScale
{
    private const double Freedom = 5;
    private const int Iterations = 10;

    /// <summary>The scale is kept above this share of its mean. Where a line of scales reached 0, the levels would cross.</summary>
    private const double LeastScale = 0.3;

    /// <summary>A regressor's slope in the scale keeps about t²/(t² + this) of its estimate, where t is that over its standard error.</summary>
    private const double Doubt = 4;

    /// <summary>The loading's keeps t⁴/(t⁴ + this). Its noise goes straight into the ranking, so the data must be clearer.</summary>
    private const double LoadingDoubt = 40;

    /// <summary>The share of the square of what was shrunk away that is counted as unknown.</summary>
    private const double ShrunkCounted = 0.6;

    private readonly double[] response;

    /// <summary>(X'X/s²)⁻¹ as δ was fitted, and as γ last was.</summary>
    private readonly double[][] ofScale;
    private readonly double[][] ofLocation;

    /// <summary>The scores' variances over their mean slopes, squared, which turn those matrices into each estimate's covariance.</summary>
    private readonly (double Location, double Scale) noise;

    /// <summary>The share of the variance of each entry of δ that shrinking left unknown.</summary>
    private readonly double[] unknown;

    public LocationScale(Basis basis, double[] response, bool hasLoading)
    {
        Basis = basis;
        this.response = response;
        var dates = response.Length;
        using var scratch = Scratch.Of(dates);
        var work = scratch.Take();
        Location = Columns.Times(basis.Project(response), 1.0 / dates);
        Scale = new double[basis.Count];
        Scale[0] = Math.Max(Outliers.MeanSize(WriteResiduals(work)), 1e-9 * Math.Sqrt(Vectors.Moments(response).Variance));
        Spreads = WriteScales(new double[dates]);
        ofScale = [];
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            ofScale = Covariance();
            Step(ofScale, movesScale: true);
            WriteScales(Spreads);
        }

        Vectors.Divide(work, WriteResiduals(work), Spreads);
        noise = Noises(work);
        unknown = Shrink(ofScale, hasLoading);
        KeepPositive(ofScale);
        Widen(hasLoading);
        ofLocation = Covariance();
        Step(ofLocation, movesScale: false);
        Step(ofLocation, movesScale: false);
        SpreadShape = ShapeOver(Spreads);
    }

    public Basis Basis { get; }

    /// <summary>γ.</summary>
    public double[] Location { get; }

    /// <summary>δ, with its slopes shrunk.</summary>
    public double[] Scale { get; }

    public double[][] LocationCovariance => SmallMatrix.Times(ofLocation, noise.Location);

    /// <summary>What is left unknown of δ.</summary>
    public double[][] ScaleCovariance => field ??= UnknownOfScale();

    /// <summary>The distribution of ε.</summary>
    public TailShape Shape => field ??= ShapeOver(WriteScales(new double[response.Length]));

    /// <summary>Each date's scale, widened where its regressors are unusual in either direction, which no line can follow.</summary>
    private double[] Spreads { get; }

    private TailShape SpreadShape { get; }

    /// <summary>Σ xx'/s over the spreads s, which every level shares.</summary>
    private double[][] UnitCurvature => field ??= OverSpreads(squared: false);

    /// <summary>H = Σ f·xx', where f is the density of each date's response at its quantile.</summary>
    public double[][] Curvature(double tau) => SmallMatrix.Times(UnitCurvature, SpreadShape.Density(tau));

    /// <summary>The t's score for location at a standardised residual z. That for log scale is z times it, less 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Pull(Vector512<double> z) => z * (Freedom + 1) / Octet.MultiplyAdd(z, z, Octet.Of(Freedom));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Location, double Scale) Noises(double[] standardised)
    {
        var locationSquares = Vector512<double>.Zero;
        var scaleSquares = Vector512<double>.Zero;
        var locationSlope = Vector512<double>.Zero;
        var scaleSlope = Vector512<double>.Zero;
        var count = standardised.Length;
        for (var at = 0; at < count; at += Octet.Size)
        {
            var z = Octet.Load(standardised, at);
            var location = Pull(z);
            var scale = ((location * z) - Octet.Of(1)) & Octet.Within(count, at);
            var heavy = Octet.Of(Freedom) + (z * z);
            var damping = (Octet.Of(Freedom + 1) / (heavy * heavy)) & Octet.Within(count, at);
            locationSquares += location * location;
            scaleSquares += scale * scale;
            locationSlope += damping * (Octet.Of(Freedom) - (z * z));
            scaleSlope += damping * z * z * (2 * Freedom);
        }

        // With many residuals at exactly 0 a slope could vanish, so each is held above a tenth.
        double Noise(double squares, double slope) => squares / count / Math.Pow(Math.Max(0.1, slope / count), 2);
        return (Noise(Vector512.Sum(locationSquares), Vector512.Sum(locationSlope)), Noise(Vector512.Sum(scaleSquares), Vector512.Sum(scaleSlope)));
    }

    /// <summary>½·log(1 + square/count): how far from their means some columns lie at each date, for the sum of their squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] WriteDistances(double[] distances, ReadOnlySpan<double[]> columns)
    {
        Vectors.RowSquares(distances, columns);
        var share = 1.0 / Math.Max(1, columns.Length);
        for (var at = 0; at < distances.Length; at += Octet.Size)
        {
            Octet.Store(distances, at, Vector512.Log(Octet.Of(1) + (Octet.Load(distances, at) * share)) * 0.5);
        }

        return distances;
    }

    private double[] WriteResiduals(double[] residuals)
    {
        Vectors.Residuals(residuals, response, Basis.Columns, Location);
        return residuals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] WriteScales(double[] scales)
    {
        Vectors.Combine(scales, [], Basis.Columns, Scale);
        var least = Octet.Of(LeastScale * Scale[0]);
        for (var at = 0; at < scales.Length; at += Octet.Size)
        {
            Octet.Store(scales, at, Vector512.MaxNative(Octet.Load(scales, at), least));
        }

        return scales;
    }

    private TailShape ShapeOver(double[] scales)
    {
        var standardised = WriteResiduals(new double[scales.Length]);
        Vectors.Divide(standardised, standardised, scales);
        return new TailShape(standardised);
    }

    /// <summary>(X'X/s²)⁻¹ at the current spreads s.</summary>
    private double[][] Covariance() => SmallMatrix.Inverse(OverSpreads(squared: true));

    /// <summary>X'X/s, or X'X/s².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] OverSpreads(bool squared)
    {
        using var scratch = Scratch.Of(Spreads.Length);
        var weights = scratch.Take();
        for (var at = 0; at < weights.Length; at += Octet.Size)
        {
            var inverse = Octet.Of(1) / Octet.Load(Spreads, at);
            Octet.Store(weights, at, squared ? inverse * inverse : inverse);
        }

        return SmallMatrix.Gram(Basis.Columns, weights);
    }

    /// <summary>One step of Fisher's scoring for γ, and for δ if asked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(double[][] covariance, bool movesScale)
    {
        using var scratch = Scratch.Of(response.Length);
        var locationScores = WriteResiduals(scratch.Take());
        var scaleScores = scratch.Take();
        for (var at = 0; at < response.Length; at += Octet.Size)
        {
            var inverse = Octet.Of(1) / Octet.Load(Spreads, at);
            var z = Octet.Load(locationScores, at) * inverse;
            var pull = Pull(z);
            Octet.Store(locationScores, at, pull * inverse);
            Octet.Store(scaleScores, at, ((pull * z) - Octet.Of(1)) * inverse);
        }

        // The steps are a little shorter than the t's information asks, which keeps the mean scale positive whatever the data.
        Vectors.AddScaled(Location, 1.1, SmallMatrix.Product(covariance, Basis.Project(locationScores)));
        if (movesScale)
        {
            var step = SmallMatrix.Product(covariance, Basis.Project(scaleScores));
            Vectors.AddScaled(Scale, Math.Min(0.7, 0.5 * Scale[0] / Math.Abs(step[0])), step);
        }
    }

    /// <summary>Rows with a wider spread than the line says were weighted too much, which adds to the noise.</summary>
    private double[][] UnknownOfScale()
    {
        var scales = WriteScales(new double[response.Length]);
        var overweight = Columns.Over(Spreads, Columns.Times(scales, scales));
        var covariance = SmallMatrix.Around(ofScale, SmallMatrix.Gram(Basis.Columns, Columns.Times(overweight, overweight)));
        return SmallMatrix.Around(SmallMatrix.Diagonal(Array.ConvertAll(unknown, share => Math.Sqrt(noise.Scale * share))), covariance);
    }

    /// <summary>
    /// Shrinks the scale's slopes: the loading's on its own, and the regressors' together. A tail multiplies their noise by its
    /// quantile, so most must go unless the data are clear. Returns the share of each one's variance that remains unknown.
    /// </summary>
    private double[] Shrink(double[][] covariance, bool hasLoading)
    {
        double[] evidence = [.. Scale.Select((slope, index) => slope * slope / (noise.Scale * covariance[index][index]))];
        var regressors = evidence[1..(hasLoading ? ^1 : ^0)];
        var together = regressors.Length == 0 ? 0 : Math.Max(0, 1 - (1 / regressors.Average()));
        var shares = Columns.Filled(Scale.Length, 1);
        for (var index = 1; index < Scale.Length; index++)
        {
            var square = evidence[index];
            var share = hasLoading && index == Scale.Length - 1
                ? square * square / ((square * square) + LoadingDoubt)
                : ((square / (square + Doubt)) + together) / 2;
            Scale[index] *= share;
            shares[index] = share + (ShrunkCounted * (1 - share) * (1 - share) * evidence[index]);
        }

        return shares;
    }

    /// <summary>Moves δ as little as its covariance allows to lift each date's scale to the floor, the lowest first.</summary>
    private void KeepPositive(double[][] covariance)
    {
        using var scratch = Scratch.Of(response.Length);
        var scales = scratch.Take();
        for (var turn = 0; turn < 4 * Basis.Count; turn++)
        {
            Vectors.Combine(scales, [], Basis.Columns, Scale);
            var lowest = Vectors.Range(scales).Least;
            if (lowest >= 0.9 * LeastScale * Scale[0])
            {
                return;
            }

            var date = Array.IndexOf(scales, lowest);
            var row = Array.ConvertAll(Basis.Columns, column => column[date]);
            var direction = SmallMatrix.Product(covariance, row);
            Vectors.AddScaled(Scale, ((LeastScale * Scale[0]) - lowest) / Vectors.Dot(direction, row), direction);
        }
    }

    /// <summary>Sets the spreads to the scales times a log-linear fit in how far from their means the regressors lie, and the loading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Widen(bool hasLoading)
    {
        var dates = response.Length;
        using var scratch = Scratch.Of(dates);
        var firstLoading = Basis.Count - (hasLoading ? 1 : 0);
        double[][] columns =
        [
            scratch.Filled(1),
            WriteDistances(scratch.Take(), Basis.Columns.AsSpan(1..firstLoading)),
            WriteDistances(scratch.Take(), Basis.Columns.AsSpan(firstLoading)),
        ];

        // A prior sd of a half on each slope keeps a column of zeros harmless.
        var precision = SmallMatrix.Sum(2 * Freedom / (Freedom + 3), SmallMatrix.Gram(columns, columns[0]), 1, SmallMatrix.Diagonal([0, 4, 4]));
        var covariance = SmallMatrix.Inverse(precision);
        var residuals = WriteResiduals(scratch.Take());
        var slopes = new double[columns.Length];
        var scales = WriteScales(scratch.Take());
        var work = scratch.Take();
        scales.CopyTo(Spreads, 0);
        for (var iteration = 0; iteration < 3; iteration++)
        {
            for (var at = 0; at < dates; at += Octet.Size)
            {
                var z = Octet.Load(residuals, at) / Octet.Load(Spreads, at);
                Octet.Store(work, at, (Pull(z) * z) - Octet.Of(1));
            }

            var gradient = Vectors.Difference(SmallMatrix.Product(columns, work), [0, 4 * slopes[1], 4 * slopes[2]]);
            Vectors.AddScaled(slopes, 1, SmallMatrix.Product(covariance, gradient));
            Vectors.Combine(work, [], columns, slopes);
            for (var at = 0; at < dates; at += Octet.Size)
            {
                Octet.Store(Spreads, at, Octet.Load(scales, at) * Vector512.Exp(Octet.Load(work, at)));
            }
        }
    }
}
