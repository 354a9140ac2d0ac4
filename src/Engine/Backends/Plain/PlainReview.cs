using CoVaR.Gpu.Diagnostics;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Plain;

/// <summary>A review of any number of draws, one parameter at a time, in time nearly linear in them. Each part is worked out when it is asked for.</summary>
internal sealed class PlainReview(ReviewJob job) : DrawReview
{
    private readonly DrawStore draws = job.Draws;

    public override bool IsFinite => Parameters.All(values => double.IsFinite(Vectors.Dot(values, values)));

    public override double RoughEss
    {
        get
        {
            var diagnostics = NewDiagnostics();
            return Parameters.Min(values => diagnostics.EssOfMean(values));
        }
    }

    public override IReadOnlyList<Diagnosis> Diagnoses => field ??= Diagnose();

    private double[][] Parameters => field ??= [.. job.Parameters.Select(draws.Of)];

    public override double[] Means() => [.. Enumerable.Range(0, draws.Parameters).Select(index => Columns.Mean(draws[index]))];

    public override double[][] Covariance(int count)
    {
        var centred = new double[count][];
        for (var index = 0; index < count; index++)
        {
            Vectors.Shift(centred[index] = new double[draws.Count], draws[index], -Columns.Mean(draws[index]));
        }

        return SmallMatrix.Gram(centred, Columns.Filled(draws.Count, 1.0 / Math.Max(1, draws.Count - 1)));
    }

    public override Estimate EstimateOf(int parameter) => new DrawSummariser().Summarise(Parameters[parameter], 0);

    public override double GewekeZ(int parameter) => Geweke.Z(Parameters[parameter].AsSpan(0, draws.Length));

    public override int[][] RankCounts(int parameter) => NewDiagnostics().RankCounts(Parameters[parameter]);

    private ChainDiagnostics NewDiagnostics() => new(draws.Chains, draws.Length, job.Superchains);

    private Diagnosis[] Diagnose()
    {
        var diagnostics = NewDiagnostics();
        return Array.ConvertAll(Parameters, values => diagnostics.Diagnose(values));
    }
}
