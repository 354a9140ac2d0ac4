using System.Text.Json.Nodes;

namespace CoVaR.Gpu.Workflows.Options;

/// <summary>The options that set the prior.</summary>
internal static class PriorOptions
{
    private static readonly OptionDefinition Family = new(
        "prior",
        "scaled|paper",
        "Whether the prior applies to centred and scaled data, so that units do not matter, or to the data as given. Default: scaled."
    );

    private static readonly Hyperparameter[] Hyperparameters =
    [
        new(
            new("prior-mean", "M", "The prior mean of each coefficient. Default: 0."),
            prior => prior.CoefficientMean,
            (prior, value) => prior with { CoefficientMean = value }
        ),
        new(
            new("prior-variance", "V", "The prior variance of each coefficient; inf is flat. Default: 100."),
            prior => prior.CoefficientVariance,
            (prior, value) => prior with { CoefficientVariance = value }
        ),
        new(
            new("prior-beta-mean", "M", "The prior mean of the static beta. Default: --prior-mean."),
            prior => prior.BetaMean,
            (prior, value) => prior with { BetaMean = value }
        ),
        new(
            new("prior-beta-variance", "V", "The prior variance of the static beta. Default: --prior-variance."),
            prior => prior.BetaVariance,
            (prior, value) => prior with { BetaVariance = value }
        ),
        new(
            new("prior-sigma-shape", "A", "The shape of sigma's inverse-gamma prior. Default: 1e-4."),
            prior => prior.SigmaShape,
            (prior, value) => prior with { SigmaShape = value }
        ),
        new(
            new("prior-sigma-scale", "B", "The scale of sigma's inverse-gamma prior. Default: 1e-4."),
            prior => prior.SigmaScale,
            (prior, value) => prior with { SigmaScale = value }
        ),
        new(
            new("prior-state-shape", "A", "The shape of each estimated state variance's inverse-gamma prior. Default: 1e-4."),
            prior => prior.StateShape,
            (prior, value) => prior with { StateShape = value }
        ),
        new(
            new("prior-state-scale", "B", "The scale of each estimated state variance's inverse-gamma prior. Default: 1e-4."),
            prior => prior.StateScale,
            (prior, value) => prior with { StateScale = value }
        ),
        new(
            new("prior-initial-variance", "V", "The prior variance of each trend's first level and slope. Default: 1e4."),
            prior => prior.InitialStateVariance,
            (prior, value) => prior with { InitialStateVariance = value }
        ),
    ];

    private enum PriorFamily
    {
        Scaled,
        Paper,
    }

    public static IReadOnlyList<OptionDefinition> All { get; } = [Family, .. Hyperparameters.Select(hyperparameter => hyperparameter.Option)];

    public static Prior Read(OptionValues values)
    {
        var prior = values.Choice<PriorFamily>(Family) == PriorFamily.Paper ? Prior.Paper : Prior.Scaled;
        foreach (var (option, _, set) in Hyperparameters)
        {
            prior = values.Number(option) is { } value ? set(prior, value) : prior;
            try
            {
                prior.Check();
            }
            catch (InputException problem)
            {
                throw new InputException($"{option.Spelled} cannot be '{values.Text(option)}'. {problem.Message}", problem);
            }
        }

        return prior;
    }

    public static void Describe(Prior prior, JsonObject record)
    {
        record[Family.Name] = prior.IsScaled ? "scaled" : "paper";
        foreach (var (option, get, _) in Hyperparameters)
        {
            record[option.Name] = SettingValues.Number(get(prior));
        }
    }

    private sealed record Hyperparameter(OptionDefinition Option, Func<Prior, double?> Get, Func<Prior, double, Prior> Set);
}
