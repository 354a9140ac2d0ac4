using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Measures;

/// <summary>What a measure's values are counted in.</summary>
internal enum MeasureUnit
{
    /// <summary>The units of the returns.</summary>
    Return,

    /// <summary>A pure number, such as a slope.</summary>
    Ratio,

    /// <summary>A fraction of the institution's value.</summary>
    Share,

    /// <summary>The units of the institutions' sizes.</summary>
    Money,
}

/// <summary>A quantity to report at each date. Its draws, mode and intervals all follow from its <see cref="Formula"/>.</summary>
internal abstract class Measure
{
    /// <summary>How options and tables name it.</summary>
    public abstract string Name { get; }

    /// <summary>How people write it.</summary>
    public abstract string Label { get; }

    /// <summary>What it is, in one sentence.</summary>
    public abstract string Description { get; }

    public virtual MeasureUnit Unit => MeasureUnit.Return;

    /// <summary>Whether every run has it. The others are computed only when asked for.</summary>
    public virtual bool IsStandard => false;

    /// <summary>Whether it is a quantile at level τ, which must rise with τ.</summary>
    public virtual bool IsQuantile => false;

    /// <summary>Whether it rests on the institution's <c>var</c> fit alone, at every row, and so is the same beside any system.</summary>
    public virtual bool IgnoresSystem => false;

    /// <summary>The fits that it needs beyond <c>var</c>, <c>median</c> and <c>covar</c>.</summary>
    public virtual IEnumerable<Equation> Equations => [];

    /// <summary>Whether the most systemic institution has the largest value. For a return that holds in the upper tail only.</summary>
    public virtual bool LargestIsWorst(double tau) => tau > 0.5;

    /// <summary>Whether it is written at each date under this model, and not just as an average.</summary>
    public virtual bool IsDated(Model model) => true;

    /// <summary>Why this model, these settings or these data cannot give it, with what to do; or null if they can.</summary>
    public virtual string? Obstacle(Model model, FitSettings settings, Panel panel) => null;

    /// <summary>The options that bear on it and on no fit, by name.</summary>
    public virtual IEnumerable<string> Options => [];

    /// <summary>The most that it can be. A calibrated interval is cut off there.</summary>
    public virtual double Ceiling => double.PositiveInfinity;

    /// <summary>Whether a total over institutions counts only their positive values.</summary>
    public virtual bool AddsPositivePartsOnly => false;

    /// <summary>Those of the terms' rows that have any further data that it needs.</summary>
    public virtual IEnumerable<int> RowsWithData(Terms terms) => terms.Rows;

    public abstract Quantity Formula(Terms terms);
}
