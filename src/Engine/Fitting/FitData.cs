namespace CoVaR.Gpu.Fitting;

/// <summary>The series that a fit may read. Two are equal when those series are, even if their panels differ in others.</summary>
internal sealed class FitData(Panel panel, Series? system, Series? institution, Series? market = null) : IEquatable<FitData>
{
    private readonly int hash = HashCode.Combine(system?.Name, institution?.Name);

    public Panel Panel => panel;

    public Series? System => system;

    public Series? Institution => institution;

    /// <summary>The system whose earlier returns the institution's own quantiles may watch.</summary>
    public Series? Market => market;

    /// <summary>The state variables, then the institution's own.</summary>
    public IReadOnlyList<Series> Regressors { get; } = institution is null ? panel.State : panel.RegressorsOf(institution.Name);

    public bool Equals(FitData? other) =>
        other is not null
        && Same(system, other.System)
        && Same(institution, other.Institution)
        && Same(market, other.Market)
        && (panel == other.Panel || HasSurroundingsOf(other));

    public override bool Equals(object? obj) => Equals(obj as FitData);

    public override int GetHashCode() => hash;

    private static bool Same(Series? first, Series? second) =>
        first == second || (first is not null && first.Name == second?.Name && first.Data.AsSpan().SequenceEqual(second.Data));

    private bool HasSurroundingsOf(FitData other) =>
        panel.Dates.SequenceEqual(other.Panel.Dates)
        && Regressors.Count == other.Regressors.Count
        && Regressors.Zip(other.Regressors, Same).All(same => same)
        && (panel.Days?.Dates ?? []).SequenceEqual(other.Panel.Days?.Dates ?? [])
        && new[] { system, institution, market }.OfType<Series>().All(own => panel.DaysOf(own).AsSpan().SequenceEqual(other.Panel.DaysOf(own)));
}
