namespace CoVaR.Gpu.Sampling;

/// <summary>One unknown's draws as a formula reads them: less their mean, so that single precision loses nothing of their spread.</summary>
internal abstract record DrawColumn(DrawSample Sample);

/// <summary>A coefficient's draws.</summary>
internal sealed record CoefficientColumn(DrawSample Sample, int Coefficient, double Mean) : DrawColumn(Sample);

/// <summary>A trend's level in every draw, at the regression's date that <paramref name="Dates"/> gives for each of the job's.</summary>
internal sealed record PathColumn(DrawSample Sample, int Trend, int[] Dates, double[] Means) : DrawColumn(Sample);

/// <summary>One formula of a job, and its results. Their modes are left at 0.</summary>
/// <param name="Register">The operand in which the program leaves its values.</param>
/// <param name="FromRow">The first row at which it is wanted.</param>
/// <param name="ToRow">The row after the last.</param>
/// <param name="Dates">The job's dates.</param>
/// <param name="IsSummed">
/// Whether its average is summed date by date. One that is linear in whatever changes from date to date has as its average its value
/// at the average inputs.
/// </param>
internal sealed record CompiledRequest(int Register, int FromRow, int ToRow, int Dates, bool IsSummed)
{
    private Estimate average;

    /// <summary>Its posterior at each date from the first that is wanted.</summary>
    public Estimate[] ByDate { get; } = new Estimate[Dates - FromRow];

    public Estimate Average => average;

    /// <summary>Whether its form makes it 0 in every draw, as that of ΔCoVaR at the median does. Any other 0 may have underflowed.</summary>
    public bool IsZero { get; init; }

    public bool Wants(int row) => row >= FromRow && row < ToRow;

    public ref Estimate At(int row) => ref row == Dates ? ref average : ref ByDate[row - FromRow];
}

/// <summary>
/// Formulas compiled for the kernel, to be summarised over paired, independent draws of the posteriors in them. A row is a date, or
/// after the last date their average.
/// </summary>
internal sealed class FormulaJob
{
    public required int Draws { get; init; }

    public required int Dates { get; init; }

    /// <summary>See <see cref="Kernels.Summaries.Instruction"/>.</summary>
    public required int[] Code { get; init; }

    public required int Registers { get; init; }

    /// <summary>Each has one number a date, or a single one for all dates.</summary>
    public required IReadOnlyList<double[]> Inputs { get; init; }

    public required IReadOnlyList<DrawColumn> Columns { get; init; }

    public required IReadOnlyList<CompiledRequest> Requests { get; init; }

    public bool HasSums => Requests.Any(request => request.IsSummed);

    /// <summary>The first row that any request wants.</summary>
    public int FromRow => Requests.Min(request => request.FromRow);

    public int ToRow => Requests.Max(request => request.ToRow);
}
