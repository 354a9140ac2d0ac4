using CoVaR.Gpu.Backends.Plain;
using CoVaR.Gpu.Kernels.Summaries;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>Has a device keep, thin, review and summarise some draws, and compares each step with plain code on the same draws.</summary>
internal static class SummarySelfTest
{
    /// <summary>Single precision moves a figure by about 1e-6; a wrong kernel, by far more.</summary>
    private const double Tolerance = 5e-5;

    private const int Dates = 3;

    /// <summary>Why the device cannot be trusted with summaries, or null. The regression has at least three coefficients.</summary>
    public static string? Fault(IBackend device, Regression regression)
    {
        var workers = new Workers(1);

        // Odd counts keep rounding from deciding which of two middle draws lies nearer the median.
        ChainSet[] sets = [Chains(regression, chains: 3, length: 24), Chains(regression, chains: 9, length: 4)];
        device.Advance(sets, workers);
        double[] thinned = [.. sets[0].Draws[1].Where((_, place) => place % 2 == 1)];
        sets[0].Draws.Extend(51, every: 2);
        sets[1].Draws.Extend(7);
        device.Advance(sets, workers);

        LinearForm Form(double offset, params double[] weights) => new(offset, [.. weights, .. new double[regression.Parameters - weights.Length]]);
        LinearForm[] forms = [Form(0, 1), Form(0, 0, 0, 0, 1), Form(2, 0.5, -1, 3)];
        ReviewJob[] reviews = [new(sets[0].Draws, forms, Superchains: 0), new(sets[1].Draws, forms, Superchains: 3)];
        double[] Figures(ISummariser summariser)
        {
            var job = Formulas(sets[0].Draws, sets[1].Draws);
            var reviewed = summariser.Review(reviews, workers);
            summariser.Summarise([job], workers);
            var estimates = job.Requests.SelectMany(request => request.ByDate.Append(request.Average));
            return [.. reviewed.SelectMany(FiguresOf), .. estimates.SelectMany(FiguresOf)];
        }

        var actual = Figures(device.Summariser);
        var expected = Figures(new PlainSummariser());
        if (regression.Trends > 0 && !sets[0].Draws.SumPaths().SequenceEqual(SumAtHome(sets[0].Draws)))
        {
            return "it sums paths wrongly";
        }

        var difference = expected.Zip(actual, (first, second) => first.Equals(second) ? 0 : Math.Abs(first - second) / (0.1 + Math.Abs(first))).Aggregate(Math.Max);
        if (!sets[0].Draws[1].Where((_, place) => place % 51 < 12).SequenceEqual(thinned))
        {
            return "it thins draws wrongly";
        }

        return difference <= Tolerance ? null : FormattableString.Invariant($"its summaries differ from the CPU's by {difference:G2}");
    }

    private static double[] SumAtHome(DrawStore draws)
    {
        draws.BringHome();
        return draws.SumPaths();
    }

    private static ChainSet Chains(Regression regression, int chains, int length)
    {
        var set = new ChainSet(regression, new ChainPlan(Sampler.Fast, Key: (ulong)chains << 40, chains, ChainsPerStart: 1, Warmup: 8), thin: 1);
        set.Draws.Extend(length);
        return set;
    }

    /// <summary>Every instruction, on columns of two lengths, with one average that is summed and one that is not.</summary>
    private static FormulaJob Formulas(DrawStore first, DrawStore second)
    {
        var size = first.Count;
        DrawSample Sample(DrawStore draws) => new(size, parameter => draws[parameter]) { Store = draws };
        DrawColumn Column(DrawStore draws, int coefficient) => new CoefficientColumn(Sample(draws), coefficient, Mean: 0.1);
        DrawColumn[] paths = second.HasPaths ? [new PathColumn(Sample(second), second.Trends - 1, [2, 9, 20], Columns.Filled(second.Dates, 0.1))] : [];
        const int Line = 5;
        const int Other = 6;
        return new FormulaJob
        {
            Draws = size,
            Dates = Dates,
            Inputs = [[0.3, -0.2, 0.1], [1, 0.5, 2], [0.7], [0.2], [-1, 1.5, 0.4]],
            Columns = [Column(first, 0), Column(first, 2), Column(second, 1), .. paths],
            Registers = 9,
            Code =
            [
                .. new[] { Instruction.Linear, Line, 0, 2, 0, 1 },
                .. new[] { Instruction.Linear, Other, 3, 1, 2 },
                .. paths.SelectMany(_ => new[] { Instruction.AddPath, Other, 1, 3 }),
                .. new[] { Instruction.Multiply, 7, Line, Other },
                .. new[] { Instruction.Abs, 8, 7, 7 },
                .. new[] { Instruction.Add, 9, 8, 2 },
                .. new[] { Instruction.Sqrt, 10, 9, 9 },
                .. new[] { Instruction.Exp, 11, Line, Line },
                .. new[] { Instruction.Divide, 12, 11, 10 },
                .. new[] { Instruction.Subtract, 13, 1, 12 },
                Instruction.End,
            ],
            Requests = [new(Line, FromRow: 1, ToRow: Dates + 1, Dates, IsSummed: false), new(13, FromRow: 0, ToRow: Dates + 1, Dates, IsSummed: true)],
        };
    }

    private static IEnumerable<double> FiguresOf(Estimate estimate) => [estimate.Mean, estimate.Sd, estimate.Hpd.Lower, estimate.Hpd.Upper];

    private static IEnumerable<double> FiguresOf(DrawReview review)
    {
        var figures = review.Means().Concat(review.Covariance(3).SelectMany(row => row));
        foreach (var (parameter, diagnosis) in review.Diagnoses.Index())
        {
            var counts = review.RankCounts(parameter).SelectMany(bins => bins.Select(count => (double)count));
            double[] own = [diagnosis.Rhat, diagnosis.RhatLimit, diagnosis.EssBulk, diagnosis.EssTail, diagnosis.Mcse, review.GewekeZ(parameter)];
            figures = figures.Concat(own).Concat(FiguresOf(review.EstimateOf(parameter))).Concat(counts);
        }

        return figures;
    }
}
