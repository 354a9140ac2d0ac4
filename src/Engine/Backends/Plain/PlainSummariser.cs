using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Plain;

/// <summary>Summaries in plain code and double precision, which share no arithmetic with the kernels.</summary>
internal sealed class PlainSummariser : ISummariser
{
    public int SeriesTogether => 1;

    public DrawReview[] Review(IReadOnlyList<ReviewJob> jobs, Workers workers) => [.. jobs.Select(job => new PlainReview(job))];

    public void Summarise(IReadOnlyList<FormulaJob> jobs, Workers workers) =>
        workers.For(jobs.Count, index =>
        {
            var job = jobs[index];
            var formulas = new PlainFormulas(job);
            for (var row = job.FromRow; row < job.ToRow; row++)
            {
                formulas.Summarise(row);
            }
        });
}
