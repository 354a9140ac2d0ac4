namespace CoVaR.Gpu.Workflows.Input;

/// <summary>The reading of one file: what was asked for, and what has been found so far.</summary>
internal sealed class Reading(FileReference file, InputRole role, ReadingHints hints)
{
    public FileReference File => file;

    public InputRole Role => role;

    public ReadingHints Hints => hints;

    public Remarks Remarks { get; } = new();

    public MissingMarks Missing { get; } = new(hints.MissingMarks);

    /// <summary>The names that other options give to series of this role.</summary>
    public HashSet<string> Named { get; } =
        (role is InputRole.State or InputRole.Firm ? hints.VariablesNamed : hints.SeriesNamed).ToSet();

    public bool FoundValueColumn { get; set; }

    public bool FoundNameColumn { get; set; }

    /// <summary>The number of rows, if the file has no dates.</summary>
    public int? UndatedRows { get; set; }

    /// <summary>False for a state or firm variable that neither --use nor a formula needs.</summary>
    public bool MayUse(string name) =>
        role is InputRole.Returns or InputRole.Prices || !hints.UsesNamedVariablesOnly || Named.Contains(name);
}
