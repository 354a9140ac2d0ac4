using CoVaR.Gpu.Models;
using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Workflows.Settings;

/// <summary>The models that <c>--model</c> offers.</summary>
internal static class ModelChoices
{
    /// <summary>Their names, between bars.</summary>
    public static string Names => string.Join('|', KnownModels.Catalogue.All.Select(model => model.Name));

    public static string Help =>
        string.Join("; ", KnownModels.Catalogue.All.Select(model => $"{model.Name}: {model.Description}")) + ".";

    /// <summary>The models named, each once and in their own order.</summary>
    public static List<QuantileModel> Read(GivenOption given) =>
        given.Choosing(() => given.List().Select(name => KnownModels.Named(name).Key).Distinct().Order().ToList());

    /// <summary>Whether some model's filters would run on the days within each period.</summary>
    public static bool UseDays(FitSettings settings) => settings.Models.Any(key => KnownModels.Of(key).LooksBack);
}
