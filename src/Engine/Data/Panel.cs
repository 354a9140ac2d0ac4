using CoVaR.Gpu.Data;

namespace CoVaR.Gpu;

/// <summary>Returns and regressors on common dates. Any value may be missing: each fit uses the dates that it has.</summary>
public sealed class Panel
{
    private static readonly string[] ParameterNames = ["intercept", "beta", "sigma", "s2_level", "s2_beta"];

    private readonly Dictionary<string, Series> returnsByName;
    private double? wholeReturn;

    /// <summary>Checks and assembles a panel. Names are compared without regard to letter case.</summary>
    /// <param name="dates">Strictly increasing dates.</param>
    /// <param name="returns">The returns of the institutions and of the system.</param>
    /// <param name="state">Regressors common to all institutions.</param>
    /// <param name="firm">Regressors by institution. An institution that is not a key has none.</param>
    /// <exception cref="InputException">Dates are out of order, lengths differ, or a name is repeated or unknown.</exception>
    public Panel(
        IEnumerable<DateOnly> dates,
        IEnumerable<Series> returns,
        IEnumerable<Series>? state = null,
        IReadOnlyDictionary<string, IReadOnlyList<Series>>? firm = null
    )
    {
        ArgumentNullException.ThrowIfNull(dates);
        ArgumentNullException.ThrowIfNull(returns);
        Dates = [.. dates];
        Returns = [.. returns];
        State = [.. state ?? []];
        InputException.Unless(Dates.Count > 0, "no-dates", "The panel has no dates.");
        for (var t = 1; t < Dates.Count; t++)
        {
            if (Dates[t] <= Dates[t - 1])
            {
                throw new InputException("dates-out-of-order", $"Dates must increase, but date {t + 1}, {Dates[t]:O}, follows {Dates[t - 1]:O}.");
            }
        }

        CheckColumns(Returns, "the returns");
        CheckRegressors(State, "the state variables");
        returnsByName = Returns.ToDictionary(series => series.Name, NameComparer);

        var byInstitution = new Dictionary<string, IReadOnlyList<Series>>(NameComparer);
        foreach (var (name, variables) in firm ?? new Dictionary<string, IReadOnlyList<Series>>())
        {
            CheckRegressors([.. State, .. variables], $"the state and firm variables of '{name}'");
            InputException.Unless(byInstitution.TryAdd(Find(name, "institution").Name, [.. variables]), "repeated-name", $"'{name}' has two sets of firm variables.");
        }

        Firm = byInstitution.AsReadOnly();
    }

    /// <summary>The dates, oldest first.</summary>
    public IReadOnlyList<DateOnly> Dates { get; }

    /// <summary>The returns of the institutions and of the system.</summary>
    public IReadOnlyList<Series> Returns { get; }

    /// <summary>Regressors common to all institutions.</summary>
    public IReadOnlyList<Series> State { get; }

    /// <summary>Regressors by institution.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Series>> Firm { get; }

    /// <summary>
    /// The same returns day by day, where this panel's are weekly or monthly. The volatility model's filters then run on the days.
    /// A day belongs to the first period dated on or after it, and days may begin before the first period.
    /// </summary>
    /// <exception cref="InputException">It lacks one of this panel's returns.</exception>
    public Panel? Days
    {
        get;
        init
        {
            var missing = value is null ? null : Returns.FirstOrDefault(series => !value.Has(series.Name));
            InputException.Unless(missing is null, "unknown-series", $"The daily returns lack '{missing?.Name}'.");
            field = value;
        }
    }

    /// <summary>Market values by institution. They weight a system built from the institutions, and turn measures into money.</summary>
    /// <exception cref="InputException">A name is unknown, or a series has another length than the dates.</exception>
    public IReadOnlyDictionary<string, Series> Sizes { get; init => field = ByInstitution(value, "the sizes"); } = new Dictionary<string, Series>();

    /// <summary>Book liabilities by institution, in the units of <see cref="Sizes"/>, for SRISK.</summary>
    /// <exception cref="InputException">A name is unknown, or a series has another length than the dates.</exception>
    public IReadOnlyDictionary<string, Series> Liabilities { get; init => field = ByInstitution(value, "the liabilities"); } =
        new Dictionary<string, Series>();

    /// <summary>Whether the returns are known to be in per cent, as those computed from prices are.</summary>
    internal bool IsKnownPerCent { get; init; }

    /// <summary>The return that stands for the whole: 100 in per cent, and 1 for fractions.</summary>
    internal double WholeReturn => wholeReturn ??= IsKnownPerCent ? 100 : ReturnUnits.Whole(Returns);

    internal static StringComparer NameComparer => StringComparer.OrdinalIgnoreCase;

    /// <summary>The returns named <paramref name="name"/>; <paramref name="role"/> words the error when there are none.</summary>
    internal Series Find(string name, string role) =>
        returnsByName.GetValueOrDefault(name)
        ?? throw new InputException("unknown-series", $"The {role} '{name}' is not among the returns.{Spelling.Hint(name, returnsByName.Keys)}")
        {
            Setting = role == "system" ? role : "institutions",
        };

    /// <summary>By institution, the state variables that its fits do without.</summary>
    internal ILookup<string, Series>? LeftOut { get; init; }

    /// <summary>The same panel with its days.</summary>
    internal Panel With(Panel? days) =>
        new(Dates, Returns, State, Firm)
        {
            Days = days,
            LeftOut = LeftOut,
            Sizes = Sizes,
            Liabilities = Liabilities,
            IsKnownPerCent = IsKnownPerCent,
        };

    internal bool Has(string name) => returnsByName.ContainsKey(name);

    /// <summary>A series' returns at the dates of <see cref="Days"/>, or null without them.</summary>
    internal double[]? DaysOf(Series returns) => returns.BuiltDays ?? Days?.Find(returns.Name, "series").Data;

    /// <summary>The state variables, then the institution's own.</summary>
    internal IReadOnlyList<Series> RegressorsOf(string institution) =>
        [.. State.Except(LeftOut?[institution] ?? []), .. Firm.GetValueOrDefault(institution) ?? []];

    private Dictionary<string, Series> ByInstitution(IReadOnlyDictionary<string, Series> given, string where)
    {
        var byName = new Dictionary<string, Series>(NameComparer);
        foreach (var (name, series) in given)
        {
            CheckColumns([series], $"{where} of '{name}'");
            InputException.Unless(byName.TryAdd(Find(name, "institution").Name, series), "repeated-name", $"'{name}' occurs twice in {where}.");
        }

        return byName;
    }

    private void CheckRegressors(IReadOnlyList<Series> columns, string where)
    {
        CheckColumns(columns, where);
        var reserved = columns.FirstOrDefault(series => ParameterNames.Contains(series.Name));
        InputException.Unless(reserved is null, "reserved-name", $"'{reserved?.Name}' in {where} is the name of a model parameter. Rename the variable.");
    }

    private void CheckColumns(IReadOnlyList<Series> columns, string where)
    {
        var seen = new HashSet<string>(NameComparer);
        foreach (var series in columns)
        {
            InputException.Unless(seen.Add(series.Name), "repeated-name", $"The name '{series.Name}' occurs twice in {where}.");
            InputException.Unless(
                series.Data.Length == Dates.Count,
                "unequal-lengths",
                $"'{series.Name}' in {where} has {series.Data.Length} values for {Dates.Count} dates."
            );
        }
    }
}
