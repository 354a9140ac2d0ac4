using System.Text.Json.Nodes;

namespace CoVaR.Gpu.Workflows.Options;

/// <summary>The JSON forms that settings take in the record of a run.</summary>
internal static class SettingValues
{
    public static JsonArray? List(IEnumerable<string>? texts) => texts is null ? null : new([.. texts.Select(text => (JsonNode)text)]);

    /// <summary>JSON has no infinity, so it is written as the option takes it.</summary>
    public static JsonNode? Number(double? number) => number is double.PositiveInfinity ? "inf" : (JsonNode?)number;

    /// <summary>An option's text as it was given; null if it was not.</summary>
    public static JsonNode? AsGiven(OptionValues values, OptionDefinition option) =>
        option.Arity switch
        {
            OptionArity.Flag => values.Flag(option),
            OptionArity.One => values.Text(option),
            OptionArity.List => List(values.List(option)),
            _ => List(values.Has(option) ? values.All(option) : null),
        };
}
