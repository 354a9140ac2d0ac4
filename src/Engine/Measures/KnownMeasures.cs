using CoVaR.Gpu.Data;

namespace CoVaR.Gpu.Measures;

/// <summary>Where each measure is registered.</summary>
internal static class KnownMeasures
{
    public static Catalogue<Measure> Catalogue { get; } =
        new(
            new ValueAtRisk(),
            new Covar(),
            new DeltaCovar(),
            new Beta(),
            new CovarExceedance(),
            new CoExpectedShortfall(),
            new MarginalExpectedShortfall(),
            new LongRunShortfall(),
            new CapitalShortfall(),
            new DeltaCovarMoney()
        );

    /// <exception cref="InputException">No measure has this name, which came from <paramref name="setting"/>.</exception>
    public static Measure Named(string name, string setting = "measures")
    {
        var hint = Spelling.Hint(name, Catalogue.All.Select(measure => measure.Name));
        return Catalogue.All.FirstOrDefault(measure => Panel.NameComparer.Equals(measure.Name, name.Trim()))
            ?? throw new InputException("unknown-measure", $"--{setting} cannot be '{name}'.{hint}") { Setting = setting };
    }
}
