using System.Globalization;
using CoVaR.Gpu.Data;

namespace CoVaR.Gpu.Workflows.Options;

/// <summary>The raw text of the options that were given, from whatever source. Each typed reading gives null for an absent option.</summary>
internal sealed class OptionValues
{
    private readonly Dictionary<string, IReadOnlyList<string>> byName;

    private OptionValues(Dictionary<string, IReadOnlyList<string>> byName) => this.byName = byName;

    public static OptionValues Empty { get; } = new([]);

    /// <summary>Takes options by name. An underscore may stand for a dash, and a flag without a value is set.</summary>
    /// <exception cref="InputException">A name is not among the <paramref name="known"/> options of the command.</exception>
    public static OptionValues Of(
        IReadOnlyDictionary<string, string[]>? given,
        string command,
        IReadOnlyList<OptionDefinition> known
    )
    {
        var byName = new Dictionary<string, IReadOnlyList<string>>();
        foreach (var (key, texts) in given ?? new Dictionary<string, string[]>())
        {
            var option = known.FirstOrDefault(option => option.Name == key.Replace('_', '-'));
            if (option is null)
            {
                var hint = Spelling.Hint(key.TrimStart('-'), known.Select(other => other.Name));
                throw new InputException("unknown-option", $"'{key}' is not an option of '{command}'.{hint}");
            }

            string[] values = texts is [] && option.Arity == OptionArity.Flag ? ["true"] : [.. texts ?? []];
            if (values.Length == 0 || Array.Exists(values, value => value is null))
            {
                throw option.BadValue($"{option.Spelled} needs a value.");
            }

            InputException.Unless(byName.TryAdd(option.Name, values), "repeated-option", $"{option.Name} is set twice.", option.Name);
        }

        return new OptionValues(byName);
    }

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
            [var text] when string.IsNullOrWhiteSpace(text) => throw option.BadValue($"{option.Spelled} needs a value."),
            [var text] => text,
            _ => throw option.BadValue($"{option.Spelled} takes one value."),
        };

    /// <summary>The values split at commas and trimmed.</summary>
    public IReadOnlyList<string>? List(OptionDefinition option)
    {
        if (!Has(option))
        {
            return null;
        }

        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string[] items = [.. All(option).SelectMany(text => text.Split(',', Tidy))];
        return items.Length > 0 ? items : throw option.BadValue($"{option.Spelled} needs a value.");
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
            : throw option.BadValue($"{option.Spelled} cannot be '{text}'.{Spelling.Hint(text, names)}");
    }

    public static InputException Refusal(OptionDefinition option, string text, string wanted) =>
        option.BadValue($"{option.Spelled} takes {wanted}, not '{text}'.");
}
