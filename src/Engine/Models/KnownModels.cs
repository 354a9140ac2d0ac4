using CoVaR.Gpu.Data;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Models.Dynamic;
using CoVaR.Gpu.Models.Static;
using CoVaR.Gpu.Models.Volatility;

namespace CoVaR.Gpu.Models;

/// <summary>Where each model is registered.</summary>
internal static class KnownModels
{
    public static Catalogue<Model> Catalogue { get; } =
        new(
            new StaticModel(),
            new DynamicModel(),
            new VolatilityModel()
        );

    /// <exception cref="InputException">No model has this key.</exception>
    public static Model Of(QuantileModel key) => Catalogue.All.FirstOrDefault(model => model.Key == key) ?? throw Unknown(key.ToString());

    /// <exception cref="InputException">No model has this name.</exception>
    public static Model Named(string name) =>
        Catalogue.All.FirstOrDefault(model => Panel.NameComparer.Equals(model.Name, name.Trim())) ?? throw Unknown(name);

    private static InputException Unknown(string name) =>
        new("unknown-model", $"--model cannot be '{name}'.{Spelling.Hint(name, Catalogue.All.Select(model => model.Name))}") { Setting = "model" };
}
