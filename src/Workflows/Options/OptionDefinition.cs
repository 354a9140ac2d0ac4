namespace CoVaR.Gpu.Workflows;

/// <summary>How many values an option takes.</summary>
public enum OptionArity
{
    /// <summary>One value.</summary>
    One,

    /// <summary>One value that lists several with commas: <c>--use A,B</c>.</summary>
    List,

    /// <summary>Several values after one mention: <c>--prices a.csv b.csv</c>.</summary>
    Many,

    /// <summary>One value a mention, mentioned any number of times.</summary>
    Repeated,

    /// <summary>No value on the command line; elsewhere <c>true</c> or <c>false</c>.</summary>
    Flag,
}

/// <summary>An option, declared once for the command line, study files, C# and the record of a run.</summary>
/// <param name="name">The name without dashes.</param>
/// <param name="valueLabel">What help shows for the value.</param>
/// <param name="help">What it does, and its default.</param>
/// <param name="arity">How many values it takes.</param>
public sealed class OptionDefinition(string name, string valueLabel, string help, OptionArity arity = OptionArity.One)
{
    /// <summary>The name without dashes, which is also its key in a study file and in run.json.</summary>
    public string Name => name;

    /// <summary>What help shows for the value.</summary>
    public string ValueLabel => valueLabel;

    /// <summary>What it does, and its default.</summary>
    public string Help => help;

    /// <summary>How many values it takes.</summary>
    public OptionArity Arity => arity;

    /// <summary>Whether the values are paths, which a study file gives relative to itself.</summary>
    public bool IsPath { get; init; }

    /// <summary>The name as typed on the command line.</summary>
    public string Spelled => "--" + Name;

    /// <summary>Whether another value may give other tables.</summary>
    internal bool BearsOnResults { get; init; } = true;

    /// <summary>
    /// Whether a run that resumes or merges another must have its value. A path need not: what must match is the hash
    /// of the file, which is recorded among the run's inputs.
    /// </summary>
    internal bool MustMatch => BearsOnResults && !IsPath;

    /// <summary>The same option as another command describes it.</summary>
    internal OptionDefinition WithHelp(string otherHelp) =>
        new(Name, ValueLabel, otherHelp, Arity) { IsPath = IsPath, BearsOnResults = BearsOnResults };

    /// <summary>The error for a value that this option cannot take.</summary>
    internal InputException BadValue(string message, Exception? cause = null) =>
        new("bad-option-value", message, cause) { Setting = Name };

    /// <summary>Does work that rests on this option, which answers for any error that names no other.</summary>
    internal T AnswerFor<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException problem) when (problem.Setting is null)
        {
            throw new InputException(problem.Code, problem.Message, problem) { Setting = Name };
        }
    }
}
