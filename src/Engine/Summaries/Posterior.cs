using System.Runtime.CompilerServices;
using CoVaR.Gpu.Calibration;
using CoVaR.Gpu.Modes;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Planning;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Summaries;

/// <summary>What a finished fit knows of its unknowns: their mode, their mean, and a sample of whole draws.</summary>
internal sealed class Posterior
{
    /// <summary>More draws than this add nothing visible to a measure's summary.</summary>
    private const int LargestSample = 100_000;

    private readonly DrawStore draws;
    private readonly double[] meanPaths,
        modePaths;

    /// <summary>The places in the store of the draws that are whole: every one, or in a dynamic fit those with paths.</summary>
    private readonly int[] whole;

    public Posterior(FitDesign design, ChainSet chains)
    {
        (Design, draws) = (design, chains.Draws);
        var regression = design.Regression;
        var (count, trends) = (regression.Coefficients, regression.Trends);
        whole = [.. Enumerable.Range(0, draws[0].Length).Where(place => trends == 0 || draws.PathsAt(place) is not null)];
        Mean =
        [
            .. Enumerable
                .Range(0, regression.Parameters)
                .Select(index => Vectors.Moments(trends == 0 ? draws[index] : Gather(draws[index], whole)).Mean),
        ];
        meanPaths = new double[trends * regression.Dates];
        Array.ForEach(trends == 0 ? [] : whole, place => AddPaths(draws.PathsAt(place)!));
        Hits = regression.ObservedDates().Count(date => regression.Response[date] < MeanOf(regression.Fitted(date)));
        if (trends == 0)
        {
            (Mode, modePaths) = ([.. chains.RoughFit.Whitened.ToCoefficients(chains.RoughFit.Point), chains.RoughFit.Sigma], []);
            Sandwich = StaticSandwich.Of(
                regression,
                [.. Enumerable.Range(0, count).Select(index => draws[index])],
                Mean,
                chains.RoughFit.Whitened.Columns
            );
            return;
        }

        double[] medians = [.. Enumerable.Range(count, 1 + trends).Select(index => SampleQuantile.Of(draws[index], 0.5))];
        var typical = regression with { StateVariances = medians[1..] };
        (var coefficients, modePaths) = DynamicMode.Of(typical, chains.RoughFit, medians[0]);
        Mode = [.. coefficients, .. medians];
        if (regression.StatePrior is null && Advice.Hugging(design.Fit, Hits, design.Rows.Length) is null)
        {
            var (residuals, variances) = FittedMoments();
            Sandwich = new DynamicSandwich(typical, chains.RoughFit, medians[0], residuals, variances, trends);
        }
    }

    public FitDesign Design { get; }

    /// <summary>A whole draw's worth of values at the mode. In a dynamic fit σ and s² are held at their medians.</summary>
    public double[] Mode { get; }

    public double[] Mean { get; }

    /// <summary>
    /// How the mean would vary over repeated samples. Null where s² is estimated or the fit hugs the data: no coverage is claimed there.
    /// </summary>
    public Sandwich? Sandwich { get; }

    /// <summary>The observations below the posterior mean of the quantile.</summary>
    public int Hits { get; }

    public int SampleSize => Math.Min(whole.Length, LargestSample);

    public double ModeOf(LinearForm form) => form.At(Mode, modePaths, Design.Regression.Dates);

    public double MeanOf(LinearForm form) => form.At(Mean, meanPaths, Design.Regression.Dates);

    /// <summary>Evenly spaced whole draws. Some repeat if there are fewer than <paramref name="size"/>.</summary>
    public DrawSample Sample(int size)
    {
        int[] places = [.. Enumerable.Range(0, size).Select(index => whole[(int)((long)index * whole.Length / size)])];
        return new DrawSample(
            [.. Enumerable.Range(0, Design.Regression.Coefficients).Select(index => Gather(draws[index], places))],
            Design.Regression.Trends == 0 ? [] : Array.ConvertAll(places, place => draws.PathsAt(place)!),
            Design.Regression.Dates
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Gather(double[] values, int[] places)
    {
        var gathered = new double[places.Length];
        for (var index = 0; index < places.Length; index++)
        {
            gathered[index] = values[places[index]];
        }

        return gathered;
    }

    /// <summary>
    /// Each observation's residual from the posterior mean, and the posterior variance of its fitted value, in the regression's units.
    /// </summary>
    private (double[] Residuals, double[] Variances) FittedMoments()
    {
        var (regression, sample) = (Design.Regression, Sample(SampleSize));
        var tile = sample.NewTile();
        var moments = regression
            .ObservedDates()
            .Chunk(DrawSample.Tile)
            .SelectMany(dates =>
            {
                sample.Evaluate(Array.ConvertAll(dates, regression.Fitted), tile);
                return dates.Select((date, index) => (Date: date, Of: Vectors.Moments(tile[index].AsSpan(0, SampleSize))));
            })
            .ToList();
        return ([.. moments.Select(fitted => regression.Response[fitted.Date] - fitted.Of.Mean)], [.. moments.Select(fitted => fitted.Of.Variance)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPaths(float[] paths)
    {
        var share = 1.0 / whole.Length;
        for (var index = 0; index < paths.Length; index++)
        {
            meanPaths[index] += share * paths[index];
        }
    }
}
