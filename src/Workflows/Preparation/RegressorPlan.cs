using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>The variables of one kind, state or firm: those to derive, in order, and those to keep.</summary>
internal sealed record VariablePlan(IReadOnlyList<Derivation> Derivations, IReadOnlyList<string> Kept);

/// <summary>Resolves the names in --derive and --use before any value is computed.</summary>
internal sealed record RegressorPlan(VariablePlan State, VariablePlan Firm)
{
    /// <summary>The firm variables that hold sizes and liabilities, whether or not they are regressors too.</summary>
    public IReadOnlyList<string> Amounts { get; private init; } = [];

    /// <summary>The firm variables to put on the panel's dates.</summary>
    public VariablePlan FirmWithAmounts => Firm with { Kept = [.. Firm.Kept.Union(Amounts)] };

    public static RegressorPlan Of(IEnumerable<string> stateNames, IEnumerable<string> firmNames, InputSettings settings)
    {
        var comparer = Panel.NameComparer;
        List<string> state = [.. stateNames],
            firm = [.. firmNames.Distinct(comparer)];
        List<Derivation> stateDerivations = [],
            firmDerivations = [];
        InputException Unknown(string setting, string option, string name) =>
            new(
                "unknown-variable",
                state.Count + firm.Count == 0
                    ? $"{option} names '{name}', but there are no state or firm variables. Give them with --state or --firm."
                    : $"{option} names '{name}', which is not a state or firm variable.{Spelling.Hint(name, [.. state, .. firm])}"
            )
            {
                Setting = setting,
            };

        foreach (var derivation in settings.Derive.Select(Derivation.Parse))
        {
            var (notState, notFirm) = (
                derivation.Formula.Names.Except(state, comparer).ToList(),
                derivation.Formula.Names.Except(firm, comparer).ToList()
            );
            if (notState.Count > 0 && notFirm.Count > 0)
            {
                throw notState.Intersect(notFirm, comparer).FirstOrDefault() is { } unknown
                    ? Unknown("derive", $"--derive for '{derivation.Name}'", unknown)
                    : new InputException(
                        "formula-mixes-kinds",
                        $"--derive for '{derivation.Name}' mixes the state variable '{notFirm[0]}' with the firm variable '{notState[0]}'. Use one kind."
                    )
                    {
                        Setting = "derive",
                    };
            }

            var (names, derivations) = notState.Count == 0 ? (state, stateDerivations) : (firm, firmDerivations);
            derivations.Add(derivation);
            if (!names.Contains(derivation.Name, comparer))
            {
                names.Add(derivation.Name);
            }
        }

        var known = state.Concat(firm).ToHashSet(comparer);
        var listed = settings.Use is null ? null : CommaList.Split(settings.Use, known);
        var use = listed is [var only] && comparer.Equals(only, "none") && !known.Contains(only) ? [] : listed;
        if (use?.FirstOrDefault(name => !known.Contains(name)) is { } missing)
        {
            throw Unknown("use", "--use", missing);
        }

        List<string> Kept(List<string> names) =>
            use is null ? names : [.. use.Distinct(comparer).SelectMany(used => names.Where(name => comparer.Equals(name, used)))];
        CheckAmount("size", settings.Size, firm);
        CheckAmount("liabilities", settings.Liabilities, firm);
        var amounts = firm.FindAll(name => settings.Amounts.Contains(name, comparer));
        var offered = use is null ? firm.Except(Behind(amounts, firmDerivations), comparer).ToList() : firm;
        var plan = new RegressorPlan(
            new VariablePlan(stateDerivations, Kept(state)), new VariablePlan(firmDerivations, Kept(offered))
        )
        {
            Amounts = amounts,
        };
        var both = plan.State.Kept.Intersect(plan.Firm.Kept, comparer).FirstOrDefault();
        InputException.Unless(both is null, "variable-named-twice", $"'{both}' is both a state and a firm variable. Rename one.");
        return plan;
    }

    private static void CheckAmount(string option, string? name, List<string> firm)
    {
        if (name is not null && !firm.Contains(name, Panel.NameComparer))
        {
            var hint = firm.Count == 0 ? " Give it with --firm." : Spelling.Hint(name, firm);
            throw new InputException(
                "unknown-variable", $"--{option} names '{name}', which is not a firm variable.{hint}"
            )
            {
                Setting = option,
            };
        }
    }

    /// <summary>These variables, and all that they are derived from.</summary>
    private static HashSet<string> Behind(List<string> names, List<Derivation> derivations)
    {
        var behind = names.ToHashSet(Panel.NameComparer);
        foreach (var derivation in Enumerable.Reverse(derivations).Where(own => behind.Contains(own.Name)))
        {
            behind.UnionWith(derivation.Formula.Names);
        }

        return behind;
    }
}
