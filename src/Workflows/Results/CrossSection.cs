using CoVaR.Gpu.Measures;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>One institution's value of a measure at one date.</summary>
/// <param name="Institution">The institution.</param>
/// <param name="Group">Its group; "" if it has none.</param>
/// <param name="Status">"ok", or "unconverged" if a fit behind the value is.</param>
/// <param name="Value">The value.</param>
internal readonly record struct Figure(string Institution, string Group, string Status, Estimate Value);

/// <summary>A measure at one date, for the institutions that have it there.</summary>
/// <param name="Key">The scenario, system, model and τ. Its institution is ignored.</param>
/// <param name="Date">The date.</param>
/// <param name="Measure">The measure.</param>
/// <param name="Figures">At least one, in any order.</param>
internal sealed record CrossSection(RowKey Key, DateOnly Date, Measure Measure, IReadOnlyList<Figure> Figures)
{
    /// <summary>The figures in an order that the order of the files does not change.</summary>
    public Figure[] ByName() => [.. Figures.OrderBy(figure => figure.Institution, StringComparer.Ordinal)];
}
