namespace CoVaR.Gpu.Workflows.Options;

/// <summary>
/// An option that was given, with the ways to parse it. Each refuses a bad value by the option's name.
/// </summary>
internal sealed class GivenOption(OptionDefinition option, OptionValues values)
{
    public OptionDefinition Option => option;

    public string Text() => values.Text(option)!;

    public IReadOnlyList<string> List() => values.List(option)!;

    public bool Flag() => values.Flag(option);

    public int WholeNumber(int least, int most = int.MaxValue) => values.WholeNumber(option, least, most)!.Value;

    public ulong LargeNumber(ulong most = ulong.MaxValue) => values.LargeNumber(option, most)!.Value;

    public double Number() => values.Number(option)!.Value;

    public DateOnly Date() => values.Date(option)!.Value;

    public T Choice<T>()
        where T : struct, Enum => OptionValues.Choose<T>(option, Text());

    /// <summary>A number strictly between 0 and 1.</summary>
    public double Share() =>
        Number() is > 0 and < 1 and var share
            ? share
            : throw Refusal(Text(), "a number strictly between 0 and 1, with a decimal point (5% is 0.05)");

    /// <summary>Looks the value up elsewhere, and makes a refusal this option's own.</summary>
    public T Choosing<T>(Func<T> find)
    {
        try
        {
            return find();
        }
        catch (InputException problem)
        {
            throw option.BadValue(problem.Message, problem);
        }
    }

    /// <summary>
    /// The names in a list, which is split at commas except those inside a known name, as in "Apple, Inc.".
    /// </summary>
    public List<string> Names(IEnumerable<string> known)
    {
        var names = CommaList.Split(values.All(option), known);
        return names.Count > 0 ? names : throw option.BadValue($"{option.Spelled} needs a value.");
    }

    public InputException Refusal(string text, string wanted) => OptionValues.Refusal(option, text, wanted);
}
