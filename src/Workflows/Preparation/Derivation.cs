using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>One <c>--derive NAME=EXPR</c>.</summary>
internal sealed record Derivation(string Name, Expression Formula)
{
    public static Derivation Parse(string definition)
    {
        var equals = definition.IndexOf('=', StringComparison.Ordinal);
        var name = Names.Tidy(definition.AsSpan(0, Math.Max(equals, 0)).Trim());
        InputException.Unless(
            name.Length > 0,
            "bad-formula",
            $"--derive takes NAME=EXPR, such as 'SPREAD=DBAA-DGS10', not {Remarks.Quote(definition)}.",
            "derive"
        );
        InputLimits.Check($"--derive {Remarks.Quote(definition)}", name.Length, InputLimits.NameCharacters, "characters in a name");
        var formula = ExpressionParser.Parse(definition, equals + 1);
        InputException.Unless(
            formula.Names.Any(),
            "bad-formula",
            $"--derive {Remarks.Quote(definition)} uses no variable, so it would only repeat the intercept.",
            "derive"
        );
        return new Derivation(name, formula);
    }

    /// <summary>
    /// Adds the variable to <paramref name="columns"/> or replaces one of its name, and returns the dates on which it is undefined and so
    /// missing.
    /// </summary>
    public List<DateOnly> AddTo(Dictionary<string, double[]> columns, DateOnly[] dates)
    {
        var values = Formula.Evaluate(name => columns[name], dates.Length);
        columns[Name] = Array.ConvertAll(values, value => double.IsInfinity(value) ? double.NaN : value);
        return [.. dates.Where((_, t) => double.IsInfinity(values[t]))];
    }

    /// <summary>Warns of the places where the formula is undefined, if there are any.</summary>
    public void WarnOfUndefined(IEnumerable<string> places, Remarks remarks) =>
        remarks.WarnAbout("formula-undefined", places, listed => $"'{Name}' is missing where its formula divides by 0 or takes the log of 0 or less: {listed}.");

    /// <summary>
    /// Warns of the places where a denominator that is positive elsewhere is negative, if there are any.
    /// </summary>
    public void WarnOfSignChanges(IReadOnlyList<string> places, Remarks remarks)
    {
        if (places.Count > 0)
        {
            remarks.Warn(
                "denominator-changes-sign",
                $"The denominator of '{Name}' changes sign, and is negative {Words.Few(places, shown: 20)}. "
                    + "Near a change the ratio is huge and of either sign, which can dominate a fit. "
                    + "The inverse ratio avoids that, if its own denominator keeps its sign."
            );
        }
    }
}
