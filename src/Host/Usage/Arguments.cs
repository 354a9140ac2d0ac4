using System.Globalization;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Usage;

/// <summary>
/// The words that a command line gives for each option. The library parses its own options, and the tool the rest.
/// </summary>
internal sealed class Arguments(IReadOnlyDictionary<string, string[]> byName)
{
    public static UsageException Refusal(OptionDefinition option, string text, string wanted) =>
        new("bad-option-value", $"{option.Spelled} takes {wanted}, not '{text}'.", option.Name);

    public bool Has(OptionDefinition option) => byName.ContainsKey(option.Name);

    /// <summary>Every value as given; empty when the option is absent.</summary>
    public string[] All(OptionDefinition option) => byName.GetValueOrDefault(option.Name) ?? [];

    /// <summary>Those of these options that were given, as the library takes them.</summary>
    public Dictionary<string, string[]> For(IEnumerable<OptionDefinition> options) =>
        options.Where(Has).ToDictionary(option => option.Name, All);

    public string? Text(OptionDefinition option) =>
        All(option) switch
        {
            [] => null,
            [var text] when !string.IsNullOrWhiteSpace(text) => text,
            _ => throw new UsageException("bad-option-value", $"{option.Spelled} needs a value.", option.Name),
        };

    public int? WholeNumber(OptionDefinition option, int least, int most)
    {
        if (Text(option) is not { } text)
        {
            return null;
        }

        return int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw Refusal(option, text, $"a whole number from {least} to {most}");
    }
}
