namespace CoVaR.Gpu.Workflows.Input;

/// <summary>The order of day, month and year in dates written with numbers only.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>The user's word on what a file leaves open. Where a file shows its own form, the file wins, so one hint serves mixed sources.</summary>
internal sealed record ReadingHints
{
    /// <summary>
    /// As the value column: each column is a series, however much they behave like one stock's quotes.
    /// </summary>
    public const string EveryColumn = "all";

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The encoding of text that is neither Unicode nor marked.</summary>
    public string? Encoding { get; init; }

    public string? Sheet { get; init; }

    /// <summary>The column to take from any file that has it, or <see cref="EveryColumn"/>.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>The column that says whose row it is, in any file that has it.</summary>
    public string? NameColumn { get; init; }

    /// <summary>The series that other options name, such as the system. Reading never takes such a name away.</summary>
    public NameList SeriesNamed { get; init; }

    /// <summary>The series and variables of the run that is being resumed. Their names are never shortened.</summary>
    public NameList NamesStored { get; init; }

    /// <summary>The state and firm variables that other options name.</summary>
    public NameList VariablesNamed { get; init; }

    /// <summary>
    /// Whether only <see cref="VariablesNamed"/> are used, so that the other columns may hold anything.
    /// </summary>
    public bool UsesNamedVariablesOnly { get; init; }

    /// <summary>More texts that mean "missing", separated by commas.</summary>
    public string? MissingMarks { get; init; }

    /// <summary>
    /// Only what bears on files of this role, so that scenarios which differ in the rest read them once.
    /// </summary>
    public ReadingHints For(InputRole role) =>
        role is InputRole.State or InputRole.Firm
            ? this with { SeriesNamed = default }
            : this with { VariablesNamed = default, UsesNamedVariablesOnly = false };
}
