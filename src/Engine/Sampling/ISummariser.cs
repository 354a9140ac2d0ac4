namespace CoVaR.Gpu.Sampling;

/// <summary>Turns draws into summaries, wherever its back end keeps them. It may be called from several threads.</summary>
internal interface ISummariser
{
    /// <summary>The series whose formulas are worth handing over together.</summary>
    int SeriesTogether { get; }

    /// <summary>Reviews the draws of fits whose round has ended.</summary>
    DrawReview[] Review(IReadOnlyList<ReviewJob> jobs, Workers workers);

    /// <summary>Fills in each job's results.</summary>
    /// <exception cref="ArithmeticException">A value is not finite.</exception>
    void Summarise(IReadOnlyList<FormulaJob> jobs, Workers workers);
}
