using System.Globalization;
using CoVaR.Gpu.Models;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>How values are put into words, in files and messages alike.</summary>
internal static class Words
{
    /// <summary>An enum member as options and tables spell it: in lower case.</summary>
    public static string Of<T>(T member)
        where T : struct, Enum => member.ToString().ToLowerInvariant();

    public static string Of(QuantileModel model) => KnownModels.Of(model).Name;

    /// <summary>A model's own name, or that of a benchmark.</summary>
    public static string Of(Forecaster forecaster) =>
        KnownModels.Catalogue.All.FirstOrDefault(model => model.Forecaster == forecaster)?.Name
        ?? Of<Forecaster>(forecaster);

    public static string Of(Equation equation) =>
        equation == Equation.CovarExceedance ? "covar_exceedance" : Of<Equation>(equation);

    /// <summary>"1 fit", "2,000 fits".</summary>
    public static string Count(long count, string noun) => string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The first few distinct names, and how many more there are.</summary>
    public static string Few(IEnumerable<string> names, int shown = 5)
    {
        var all = names.Distinct().ToList();
        return string.Join(", ", all.Take(shown)) + (all.Count > shown ? $" and {all.Count - shown} more" : "");
    }

    public static string Size(double bytes) =>
        bytes < 1e9 ? $"{Math.Ceiling(bytes / 1e6):0} MB" : string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e9:0.0} GB");
}
