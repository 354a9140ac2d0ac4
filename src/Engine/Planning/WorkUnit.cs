namespace CoVaR.Gpu.Planning;

/// <summary>The fits behind one <see cref="RiskSeries"/>. <paramref name="SystemVar"/> is there only to compare with the system's own VaR.</summary>
internal sealed record SeriesPlan(FitSettings Settings, Fit Var, Fit Median, Fit Covar, Fit? SystemVar)
{
    public IEnumerable<Fit> Fits => SystemVar is null ? [Var, Median, Covar] : [Var, Median, Covar, SystemVar];
}

/// <summary>What one scenario asks of one institution.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Fits">The fits to list. A fit that serves every institution is listed with the first of them.</param>
/// <param name="Series">The measures to compute.</param>
internal sealed record ScenarioPart(Scenario Scenario, IReadOnlyList<Fit> Fits, IReadOnlyList<SeriesPlan> Series);

/// <summary>All that a run asks of one institution. Results are delivered, and runs resumed and sharded, a unit at a time.</summary>
internal sealed record WorkUnit(string Institution, IReadOnlyList<ScenarioPart> Parts)
{
    /// <summary>The distinct fits that it lists.</summary>
    public IReadOnlyList<Fit> Fits { get; } = [.. Parts.SelectMany(part => part.Fits).Distinct()];

    /// <summary>A rough time on one core. It depends on the plan alone, so shards can be balanced by it.</summary>
    public double Seconds => Fits.Sum(Cost.Seconds) + Parts.SelectMany(part => part.Series).Sum(Cost.Seconds);

    /// <summary>At most how many measures it yields: one for each series, date and measure.</summary>
    public long Measures => Parts.SelectMany(part => part.Series).Sum(Cost.Measures);

    /// <summary>Roughly the memory that running it takes.</summary>
    public long Bytes =>
        Math.Min(Fits.Sum(Cost.Bytes), Cost.SliceBytes + Fits.Where(fit => fit.Equation != Equation.Covar).Sum(Cost.Bytes))
        + (Measures * Cost.BytesPerMeasure);
}
