using System.Globalization;
using CoVaR.Gpu.Data;

namespace CoVaR.Gpu.Workflows.Options;

/// <summary>The raw text of the options that were given, from whatever source. Each typed reading gives null for an absent option.</summary>
internal sealed class OptionValues
{
    private readonly Dictionary<string, IReadOnlyList<string>> byName;

    private OptionValues(Dictionary<string, IReadOnlyList<string>> byName) => this.byName = byName;

    public static OptionValues Empty { get; } = new([]);

    /// <summary>A copy in which <paramref name="option"/> has these values.</summary>
    public OptionValues With(OptionDefinition option, params IReadOnlyList<string> values) => new(new(byName) { [option.Name] = values });

    /// <summary>A copy in which every option of <paramref name="stronger"/> has the values that it has there.</summary>
    public OptionValues With(OptionValues stronger) =>
        new(byName.Where(pair => !stronger.byName.ContainsKey(pair.Key)).Concat(stronger.byName).ToDictionary());

    public OptionValues Without(OptionDefinition option) => new(byName.Where(pair => pair.Key != option.Name).ToDictionary());

    public bool Has(OptionDefinition option) => byName.ContainsKey(option.Name);

    /// <summary>Every value as given; empty when the option is absent.</summary>
    public IReadOnlyList<string> All(OptionDefinition option) => byName.GetValueOrDefault(option.Name) ?? [];

    public string? Text(OptionDefinition option) =>
        All(option) switch
        {
            [] => null,
            [var text] when string.IsNullOrWhiteSpace(text) => throw new InputException($"{option.Spelled} needs a value."),
            [var text] => text,
            _ => throw new InputException($"{option.Spelled} takes one value."),
        };

    /// <summary>The values split at commas and trimmed.</summary>
    public IReadOnlyList<string>? List(OptionDefinition option)
    {
        string[] items = [.. All(option).SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];
        InputException.Unless(items.Length > 0 || !Has(option), $"{option.Spelled} needs a value.");
        return Has(option) ? items : null;
    }

    public bool Flag(OptionDefinition option) =>
        Text(option) is { } text && (bool.TryParse(text, out var set) ? set : throw Refusal(option, text, "true or false"));

    public int? WholeNumber(OptionDefinition option, int least, int most = int.MaxValue) =>
        Text(option) switch
        {
            null => null,
            var text
                when int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most =>
                number,
            var text => throw Refusal(
                option,
                text,
                most == int.MaxValue ? $"a whole number of at least {least}" : $"a whole number from {least} to {most}"
            ),
        };

    /// <summary>A whole number that may not fit 32 bits.</summary>
    public ulong? LargeNumber(OptionDefinition option, ulong most = ulong.MaxValue) =>
        Text(option) switch
        {
            null => null,
            var text when ulong.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) && number <= most => number,
            var text => throw Refusal(option, text, $"a whole number from 0 to {most}"),
        };

    /// <summary>A number with a decimal point, or <c>inf</c>.</summary>
    public double? Number(OptionDefinition option) =>
        Text(option) switch
        {
            null => null,
            var text when text.Trim().Equals("inf", StringComparison.OrdinalIgnoreCase) => double.PositiveInfinity,
            var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && !double.IsNaN(number) => number,
            var text => throw Refusal(option, text, "a number such as 0.5 or 1e-4"),
        };

    public DateOnly? Date(OptionDefinition option) =>
        Text(option) switch
        {
            null => null,
            var text
                when DateOnly.TryParseExact(
                    text,
                    ["yyyy-M-d", "yyyy/M/d", "yyyyMMdd"],
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AllowWhiteSpaces,
                    out var date
                ) => date,
            var text => throw Refusal(option, text, "a date such as 2008-09-15"),
        };

    /// <summary>The member of <typeparamref name="T"/> that the value names, in any letter case.</summary>
    public T? Choice<T>(OptionDefinition option)
        where T : struct, Enum => Text(option) is { } text ? Choose<T>(option, text) : null;

    public static T Choose<T>(OptionDefinition option, string text)
        where T : struct, Enum
    {
        var names = Array.ConvertAll(Enum.GetNames<T>(), name => name.ToLowerInvariant());
        var index = Array.IndexOf(names, text.Trim().ToLowerInvariant());
        return index >= 0
            ? Enum.GetValues<T>()[index]
            : throw new InputException($"{option.Spelled} cannot be '{text}'.{Spelling.Hint(text, names)}");
    }

    public static InputException Refusal(OptionDefinition option, string text, string wanted) =>
        new($"{option.Spelled} takes {wanted}, not '{text}'.");
}
