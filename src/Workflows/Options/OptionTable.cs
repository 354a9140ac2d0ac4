using System.Collections;
using System.Text.Json.Nodes;

namespace CoVaR.Gpu.Workflows.Options;

/// <summary>
/// The options that fill one record of settings, in the order in which they are shown, applied and recorded. An
/// option's default is the value that the settings have before any option is applied.
/// </summary>
internal sealed class OptionTable<TSettings> : IEnumerable<OptionDefinition>
{
    private readonly List<Entry> entries = [];

    /// <summary>Defines an option.</summary>
    /// <param name="option">Its name and help, and whether it bears on results.</param>
    /// <param name="apply">Parses it into the settings. It is called only if the option was given.</param>
    /// <param name="record">Its value in run.json; null for an option that is not recorded among the settings.</param>
    public OptionDefinition Add(
        OptionDefinition option,
        Func<TSettings, GivenOption, TSettings> apply,
        Func<TSettings, JsonNode?>? record
    )
    {
        entries.Add(new Entry(option, apply, null, record));
        return option;
    }

    /// <summary>Defines an option that names series, and so is applied by <see cref="ApplyNames"/>.</summary>
    public OptionDefinition AddNames(
        OptionDefinition option,
        Func<TSettings, GivenOption, Panel, TSettings> apply,
        Func<TSettings, JsonNode?> record
    )
    {
        entries.Add(new Entry(option, null, apply, record));
        return option;
    }

    /// <summary>Applies the options that need no data.</summary>
    public TSettings Apply(TSettings settings, OptionValues values)
    {
        foreach (var (option, apply, _, _) in entries)
        {
            if (apply is not null && values.Has(option))
            {
                settings = option.AnswerFor(() => apply(settings, new GivenOption(option, values)));
            }
        }

        return settings;
    }

    /// <summary>Applies the options that name series, once the panel has been read.</summary>
    public TSettings ApplyNames(TSettings settings, OptionValues values, Panel panel)
    {
        foreach (var (option, _, apply, _) in entries)
        {
            if (apply is not null && values.Has(option))
            {
                settings = option.AnswerFor(() => apply(settings, new GivenOption(option, values), panel));
            }
        }

        return settings;
    }

    /// <summary>Adds the settings to a part of run.json, by option name.</summary>
    public void Record(TSettings settings, JsonObject target)
    {
        foreach (var (option, _, _, record) in entries)
        {
            if (record is not null)
            {
                target[option.Name] = record(settings);
            }
        }
    }

    public IEnumerator<OptionDefinition> GetEnumerator() => entries.Select(entry => entry.Option).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private sealed record Entry(
        OptionDefinition Option,
        Func<TSettings, GivenOption, TSettings>? Apply,
        Func<TSettings, GivenOption, Panel, TSettings>? ApplyNames,
        Func<TSettings, JsonNode?>? Record
    );
}
