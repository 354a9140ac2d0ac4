namespace CoVaR.Gpu.Workflows.Options;

/// <summary>How many values an option takes.</summary>
internal enum OptionArity
{
    /// <summary>One value.</summary>
    One,

    /// <summary>One value that lists several with commas: <c>--use A,B</c>.</summary>
    List,

    /// <summary>Several values after one mention: <c>--prices a.csv b.csv</c>.</summary>
    Many,

    /// <summary>One value a mention, mentioned any number of times.</summary>
    Repeated,

    /// <summary>No value; stored as "true".</summary>
    Flag,
}

/// <summary>An option, declared once for the command line, study files and the record of a run.</summary>
/// <param name="Name">The name without dashes, which is also its key in a file.</param>
/// <param name="ValueLabel">What help shows for the value.</param>
/// <param name="Help">What it does, and its default.</param>
/// <param name="Arity">How many values it takes.</param>
internal sealed record OptionDefinition(string Name, string ValueLabel, string Help, OptionArity Arity = OptionArity.One)
{
    /// <summary>Whether the values are paths, which a study file gives relative to itself.</summary>
    public bool IsPath { get; init; }

    /// <summary>The name as typed on the command line.</summary>
    public string Spelled => "--" + Name;
}
