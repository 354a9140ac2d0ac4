using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Workflows.Settings;

/// <summary>The options that set the prior. The family comes first, since the others change its values.</summary>
internal static class PriorOptions
{
    private enum PriorFamily
    {
        Scaled,
        Paper,
    }

    public static OptionTable<FitSettings> All { get; } = new();

    public static OptionDefinition Family { get; } = All.Add(
        new(
            "prior",
            "scaled|paper",
            "Whether the prior applies to centred and scaled data, so that units do not matter, or to the data as given. Default: scaled."
        ),
        apply: (settings, given) =>
            settings with { Prior = given.Choice<PriorFamily>() == PriorFamily.Paper ? Prior.Paper : Prior.Scaled },
        record: settings => settings.Prior.IsScaled ? "scaled" : "paper"
    );

    public static OptionDefinition Mean { get; } = AddNumber(
        new("prior-mean", "M", "The prior mean of each coefficient. Default: 0."),
        set: (prior, value) => prior with { CoefficientMean = value },
        get: prior => prior.CoefficientMean
    );

    public static OptionDefinition Variance { get; } = AddNumber(
        new("prior-variance", "V", "The prior variance of each coefficient; inf is flat. Default: 100."),
        set: (prior, value) => prior with { CoefficientVariance = value },
        get: prior => prior.CoefficientVariance
    );

    public static OptionDefinition BetaMean { get; } = AddNumber(
        new("prior-beta-mean", "M", "The prior mean of the static beta. Default: --prior-mean."),
        set: (prior, value) => prior with { BetaMean = value },
        get: prior => prior.BetaMean
    );

    public static OptionDefinition BetaVariance { get; } = AddNumber(
        new("prior-beta-variance", "V", "The prior variance of the static beta. Default: --prior-variance."),
        set: (prior, value) => prior with { BetaVariance = value },
        get: prior => prior.BetaVariance
    );

    public static OptionDefinition SigmaShape { get; } = AddNumber(
        new("prior-sigma-shape", "A", "The shape of sigma's inverse-gamma prior. Default: 1e-4."),
        set: (prior, value) => prior with { SigmaShape = value },
        get: prior => prior.SigmaShape
    );

    public static OptionDefinition SigmaScale { get; } = AddNumber(
        new("prior-sigma-scale", "B", "The scale of sigma's inverse-gamma prior. Default: 1e-4."),
        set: (prior, value) => prior with { SigmaScale = value },
        get: prior => prior.SigmaScale
    );

    public static OptionDefinition StateShape { get; } = AddNumber(
        new("prior-state-shape", "A", "The shape of each estimated state variance's inverse-gamma prior. Default: 1e-4."),
        set: (prior, value) => prior with { StateShape = value },
        get: prior => prior.StateShape
    );

    public static OptionDefinition StateScale { get; } = AddNumber(
        new("prior-state-scale", "B", "The scale of each estimated state variance's inverse-gamma prior. Default: 1e-4."),
        set: (prior, value) => prior with { StateScale = value },
        get: prior => prior.StateScale
    );

    public static OptionDefinition InitialVariance { get; } = AddNumber(
        new("prior-initial-variance", "V", "The prior variance of each trend's first level and slope. Default: 1e4."),
        set: (prior, value) => prior with { InitialStateVariance = value },
        get: prior => prior.InitialStateVariance
    );

    private static OptionDefinition AddNumber(OptionDefinition option, Func<Prior, double, Prior> set, Func<Prior, double?> get) =>
        All.Add(
            option,
            apply: (settings, given) => settings with { Prior = Checked(set(settings.Prior, given.Number()), given) },
            record: settings => SettingValues.Number(get(settings.Prior))
        );

    private static Prior Checked(Prior prior, GivenOption given)
    {
        try
        {
            prior.Check();
            return prior;
        }
        catch (InputException problem)
        {
            throw given.Option.BadValue($"{given.Option.Spelled} cannot be '{given.Text()}'. {problem.Message}", problem);
        }
    }
}
