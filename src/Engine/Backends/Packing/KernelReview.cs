using System.Numerics;
using CoVaR.Gpu.Diagnostics;
using CoVaR.Gpu.Kernels.Summaries;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>A review as the kernel takes it, and the figures that follow from its results.</summary>
internal sealed class KernelReview : DrawReview
{
    private readonly ReviewJob job;
    private readonly ReviewLayout layout;

    public KernelReview(ReviewJob job)
    {
        this.job = job;
        var draws = job.Draws;
        layout = new ReviewLayout
        {
            Chains = draws.Chains,
            Length = draws.Length,
            Superchains = job.Superchains,
            Columns = draws.Parameters,
            Parameters = Math.Max(draws.Parameters, job.Parameters.Count),
            Tail = DrawSummariser.TailOf(draws.Count),
            SortSlots = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(16, draws.Count)),
            TraceLength = draws.Length < Geweke.ShortestChain ? 0 : draws.Length,
            LowRank = (int)((draws.Count - 1) * 0.05),
            HighRank = (int)((draws.Count - 1) * 0.95),
        };
        Results = GC.AllocateUninitializedArray<double>(layout.Parameters * layout.ResultCount);
    }

    public ReviewLayout Layout => layout;

    public DrawStore Draws => job.Draws;

    /// <summary>For the kernel to fill.</summary>
    public double[] Results { get; }

    public override bool IsFinite =>
        Enumerable.Range(0, job.Parameters.Count).All(parameter => double.IsFinite(Math.Pow(Found(parameter, Finding.Mean), 2) + Found(parameter, Finding.Variance)));

    public override double RoughEss => Enumerable.Range(0, job.Parameters.Count).Min(parameter => Ess(parameter, Judged.Values));

    public override IReadOnlyList<Diagnosis> Diagnoses => field ??= [.. Enumerable.Range(0, job.Parameters.Count).Select(Diagnose)];

    /// <summary>Whether the kernel can take these draws.</summary>
    public static bool Takes(DrawStore draws) => draws.Count <= ReviewLayout.MostDraws && draws.Length <= ReviewLayout.LongestChain;

    /// <summary>Each parameter's offset and weights. Lanes that are there only for a column have zeros.</summary>
    public double[] Forms()
    {
        var forms = new double[layout.Parameters * layout.InputCount];
        for (var parameter = 0; parameter < job.Parameters.Count; parameter++)
        {
            forms[parameter * layout.InputCount] = job.Parameters[parameter].Offset;
            job.Parameters[parameter].Weights.CopyTo(forms, (parameter * layout.InputCount) + 1);
        }

        return forms;
    }

    public override double[] Means() => [.. Enumerable.Range(0, layout.Columns).Select(column => Found(column, Finding.ColumnMean))];

    /// <summary>The lower triangle is mirrored, since the two differ by rounding.</summary>
    public override double[][] Covariance(int count)
    {
        var covariance = new double[count][];
        for (var row = 0; row < count; row++)
        {
            covariance[row] = new double[count];
            for (var column = 0; column < count; column++)
            {
                covariance[row][column] = Found(Math.Max(row, column), Finding.Covariances + Math.Min(row, column));
            }
        }

        return covariance;
    }

    public override Estimate EstimateOf(int parameter) =>
        new()
        {
            Mean = Found(parameter, Finding.Mean),
            Sd = Math.Sqrt(Found(parameter, Finding.Variance)),
            Hpd = new Interval(Found(parameter, Finding.Lower), Found(parameter, Finding.Upper)),
        };

    public override double GewekeZ(int parameter) => Geweke.Z(Results.AsSpan((parameter * layout.ResultCount) + layout.Trace, layout.TraceLength));

    public override int[][] RankCounts(int parameter)
    {
        var counts = new int[Math.Min(layout.Chains, ReviewLayout.RankGroups)][];
        for (var group = 0; group < counts.Length; group++)
        {
            counts[group] = new int[ReviewLayout.RankBins];
            for (var bin = 0; bin < ReviewLayout.RankBins; bin++)
            {
                counts[group][bin] = (int)Found(parameter, Finding.RankCounts + (group * ReviewLayout.RankBins) + bin);
            }
        }

        return counts;
    }

    private double Found(int parameter, int finding) => Results[(parameter * layout.ResultCount) + finding];

    private double Found(int parameter, int series, int mixing) => Found(parameter, Finding.Series + (series * Mixing.Count) + mixing);

    private Diagnosis Diagnose(int parameter)
    {
        var mcse = Math.Sqrt(Found(parameter, Finding.Variance) / Ess(parameter, Judged.Values));
        var essTail = Math.Min(Ess(parameter, Judged.LowTail), Ess(parameter, Judged.HighTail));
        var essBulk = Ess(parameter, Judged.Scores);
        if (layout.Superchains == 0)
        {
            var rhat = Math.Max(SplitRhat(parameter, Judged.Scores), SplitRhat(parameter, Judged.FoldedScores));
            return new Diagnosis(rhat, Diagnosis.SplitRhatLimit(layout.Chains), essBulk, essTail, mcse);
        }

        var nested = NestedRhat.Of(
            Found(parameter, Judged.Values, Mixing.Within),
            Found(parameter, Finding.BetweenChains),
            Found(parameter, Finding.BetweenSuperchains),
            layout.Chains,
            layout.Superchains
        );
        return new Diagnosis(nested.Value, nested.Limit, essBulk, essTail, mcse);
    }

    private double SplitRhat(int parameter, int series) =>
        layout.Length < 4
            ? double.NaN
            : EffectiveSampleSize.Rhat(Found(parameter, series, Mixing.Within), Found(parameter, series, Mixing.Between), layout.StretchLength);

    /// <summary>NaN for constant draws, or for halves of fewer than three.</summary>
    private double Ess(int parameter, int series)
    {
        var length = layout.StretchLength;
        var between = Found(parameter, series, Mixing.Between);
        var squares = (Found(parameter, series, Mixing.Within) * (length - 1) * layout.Stretches) + (between * length * (layout.Stretches - 1));
        if (!(squares > 0) || (layout.Superchains == 0 && length < 3))
        {
            return double.NaN;
        }

        var time = layout.Superchains == 0 ? Found(parameter, series, Mixing.Time) : length * between * (layout.Used - 1) / squares;
        return EffectiveSampleSize.Capped(layout.Used, time);
    }
}
