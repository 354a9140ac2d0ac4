using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Settings;

/// <summary>The models that <c>--model</c> offers.</summary>
internal static class ModelChoices
{
    private static readonly QuantileModel[] All = Enum.GetValues<QuantileModel>();

    /// <summary>"static|dynamic".</summary>
    public static string Names => string.Join('|', All.Select(Words.Of));

    public static string Help => string.Join("; ", All.Select(model => $"{Words.Of(model)}: {Summary(model)}")) + ".";

    /// <summary>The models named, each once and in their own order.</summary>
    public static List<QuantileModel> Read(GivenOption given) =>
        [.. given.List().Select(text => OptionValues.Choose<QuantileModel>(given.Option, text)).Distinct().Order()];

    private static string Summary(QuantileModel model) =>
        model == QuantileModel.Dynamic ? "a moving intercept and beta" : "constant coefficients";
}
