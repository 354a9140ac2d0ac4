using System.Runtime.CompilerServices;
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

    public LocationScale(Basis basis, double[] response, bool hasLoading)
    {
        Basis = basis;
        this.response = response;
        var dates = response.Length;
        Location = Columns.Times(basis.Project(response), 1.0 / dates);
        Scale = new double[basis.Count];
        Scale[0] = Math.Max(Residuals().Average(Math.Abs), 1e-9 * Math.Sqrt(Vectors.Moments(response).Variance));
        Spreads = Scales();
        var covariance = SmallMatrix.Identity(basis.Count);
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            covariance = Step(movesScale: true);
            Spreads = Scales();
        }

        // The scores' variances over their mean slopes, squared, turn (X'X/s²)⁻¹ into each estimate's covariance.
        var (locationNoise, scaleNoise) = Noises(Columns.Over(Residuals(), Spreads));
        var kept = Shrink(covariance, scaleNoise, hasLoading);
        KeepPositive(covariance);
        Spreads = Widened(Scales(), hasLoading);
        Step(movesScale: false);
        var ofLocation = Step(movesScale: false);
        LocationCovariance = SmallMatrix.Times(ofLocation, locationNoise);

        // Rows with a wider spread than the line says were weighted too much, which adds to the noise.
        var scales = Scales();
        var overweight = Columns.Over(Spreads, Columns.Times(scales, scales));
        covariance = SmallMatrix.Around(covariance, SmallMatrix.Gram(basis.Columns, Columns.Times(overweight, overweight)));
        ScaleCovariance = SmallMatrix.Around(SmallMatrix.Diagonal(Array.ConvertAll(kept, share => Math.Sqrt(scaleNoise * share))), covariance);
        Shape = new TailShape(Columns.Over(Residuals(), scales));
        SpreadShape = new TailShape(Columns.Over(Residuals(), Spreads));
    }

    public Basis Basis { get; }

    /// <summary>γ.</summary>
    public double[] Location { get; }

    /// <summary>δ, with its slopes shrunk.</summary>
    public double[] Scale { get; }

    public double[][] LocationCovariance { get; }

    /// <summary>What is left unknown of δ.</summary>
    public double[][] ScaleCovariance { get; }

    /// <summary>The distribution of ε.</summary>
    public TailShape Shape { get; }

    /// <summary>Each date's scale, widened where its regressors are unusual in either direction, which no line can follow.</summary>
    private double[] Spreads { get; }

    private TailShape SpreadShape { get; }

    /// <summary>The density of each date's response at its quantile.</summary>
    public double[] Densities(double tau) => Columns.Over(Columns.Filled(Spreads.Length, SpreadShape.Density(tau)), Spreads);

    /// <summary>The t's scores for location and for log scale, at a standardised residual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Location, double Scale) Scores(double z)
    {
        var pull = (Freedom + 1) * z / (Freedom + (z * z));
        return (pull, (pull * z) - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Location, double Scale) Noises(double[] standardised)
    {
        var locationSquares = 0.0;
        var scaleSquares = 0.0;
        var locationSlope = 0.0;
        var scaleSlope = 0.0;
        foreach (var z in standardised)
        {
            var (location, scale) = Scores(z);
            var damping = (Freedom + 1) / ((Freedom + (z * z)) * (Freedom + (z * z)));
            locationSquares += location * location;
            scaleSquares += scale * scale;
            locationSlope += damping * (Freedom - (z * z));
            scaleSlope += damping * 2 * Freedom * z * z;
        }

        // With many residuals at exactly 0 a slope could vanish, so each is held above a tenth.
        var count = standardised.Length;
        double Noise(double squares, double slope) => squares / count / Math.Pow(Math.Max(0.1, slope / count), 2);
        return (Noise(locationSquares, locationSlope), Noise(scaleSquares, scaleSlope));
    }

    private double[] Residuals() => Vectors.Difference(response, Basis.Fitted(Location));

    private double[] Scales() => Array.ConvertAll(Basis.Fitted(Scale), scale => Math.Max(scale, LeastScale * Scale[0]));

    /// <summary>One step of Fisher's scoring for γ, and for δ if asked. Returns (X'X/s²)⁻¹.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] Step(bool movesScale)
    {
        var residuals = Residuals();
        var weights = new double[residuals.Length];
        var locationScores = new double[residuals.Length];
        var scaleScores = new double[residuals.Length];
        for (var date = 0; date < residuals.Length; date++)
        {
            var inverse = 1 / Spreads[date];
            var (location, scale) = Scores(residuals[date] * inverse);
            weights[date] = inverse * inverse;
            locationScores[date] = location * inverse;
            scaleScores[date] = scale * inverse;
        }

        // The steps are a little shorter than the t's information asks, which keeps the mean scale positive whatever the data.
        var covariance = SmallMatrix.Inverse(SmallMatrix.Gram(Basis.Columns, weights));
        Vectors.AddScaled(Location, 1.1, SmallMatrix.Product(covariance, Basis.Project(locationScores)));
        if (movesScale)
        {
            var step = SmallMatrix.Product(covariance, Basis.Project(scaleScores));
            Vectors.AddScaled(Scale, Math.Min(0.7, 0.5 * Scale[0] / Math.Abs(step[0])), step);
        }

        return covariance;
    }

    /// <summary>
    /// Shrinks the scale's slopes: the loading's on its own, and the regressors' together. A tail multiplies their noise by its
    /// quantile, so most must go unless the data are clear. Returns the share of each one's variance that remains unknown.
    /// </summary>
    private double[] Shrink(double[][] covariance, double noise, bool hasLoading)
    {
        double[] evidence = [.. Scale.Select((slope, index) => slope * slope / (noise * covariance[index][index]))];
        var regressors = evidence[1..(hasLoading ? ^1 : ^0)];
        var together = regressors.Length == 0 ? 0 : Math.Max(0, 1 - (1 / regressors.Average()));
        var unknown = Columns.Filled(Scale.Length, 1);
        for (var index = 1; index < Scale.Length; index++)
        {
            var square = evidence[index];
            var share = hasLoading && index == Scale.Length - 1
                ? square * square / ((square * square) + LoadingDoubt)
                : ((square / (square + Doubt)) + together) / 2;
            Scale[index] *= share;
            unknown[index] = share + (ShrunkCounted * (1 - share) * (1 - share) * evidence[index]);
        }

        return unknown;
    }

    /// <summary>Moves δ as little as its covariance allows to lift each date's scale to the floor, the lowest first.</summary>
    private void KeepPositive(double[][] covariance)
    {
        for (var turn = 0; turn < 4 * Basis.Count; turn++)
        {
            var scales = Basis.Fitted(Scale);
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

    /// <summary>Multiplies the scales by a log-linear fit in how far from their means the regressors lie, and the loading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Widened(double[] scales, bool hasLoading)
    {
        var dates = scales.Length;
        var squares = new double[dates];
        foreach (var column in Basis.Columns[1..(hasLoading ? ^1 : ^0)])
        {
            Vectors.AddProducts(squares, column, column);
        }

        double[] Distances(double[] of, int count) => Array.ConvertAll(of, square => 0.5 * Math.Log(1 + (square / Math.Max(1, count))));
        var last = Basis.Columns[^1];
        double[][] columns =
        [
            Columns.Filled(dates, 1),
            Distances(squares, Basis.Count - (hasLoading ? 2 : 1)),
            Distances(hasLoading ? Columns.Times(last, last) : new double[dates], 1),
        ];

        // A prior sd of a half on each slope keeps a column of zeros harmless.
        var precision = SmallMatrix.Sum(2 * Freedom / (Freedom + 3), SmallMatrix.Gram(columns, columns[0]), 1, SmallMatrix.Diagonal([0, 4, 4]));
        var covariance = SmallMatrix.Inverse(precision);
        var residuals = Residuals();
        var slopes = new double[columns.Length];
        var spreads = scales;
        for (var iteration = 0; iteration < 3; iteration++)
        {
            var scores = Array.ConvertAll(Columns.Over(residuals, spreads), z => Scores(z).Scale);
            var gradient = Vectors.Difference(SmallMatrix.Product(columns, scores), [0, 4 * slopes[1], 4 * slopes[2]]);
            Vectors.AddScaled(slopes, 1, SmallMatrix.Product(covariance, gradient));
            spreads = Columns.Times(scales, Array.ConvertAll(Vectors.Combine(columns, slopes), Math.Exp));
        }

        return spreads;
    }
}
