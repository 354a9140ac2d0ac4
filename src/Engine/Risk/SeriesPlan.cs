using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Measures;

namespace CoVaR.Gpu.Risk;

/// <summary>The measures of one institution, system, model and τ in one window, and the fits behind them.</summary>
internal sealed class SeriesPlan(FitSettings settings, IReadOnlyList<Measure> measures, IReadOnlyList<Fit> needed)
{
    public FitSettings Settings => settings;

    public IReadOnlyList<Measure> Measures => measures;

    /// <summary>The fits that the measures are made of, one an equation.</summary>
    public IReadOnlyList<Fit> Needed => needed;

    /// <summary>The system's own VaR, there only to compare the measures with.</summary>
    public Fit? SystemVar { get; init; }

    public IReadOnlyList<Fit> Fits => SystemVar is null ? needed : [.. needed, SystemVar];

    public Fit this[Equation equation] => needed.First(fit => fit.Equation == equation);
}
