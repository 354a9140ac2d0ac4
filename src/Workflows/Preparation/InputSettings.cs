using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

internal enum Frequency
{
    Daily,
    Weekly,
    Monthly,
}

/// <summary>How sparse firm variables are filled.</summary>
internal enum ImputationMethod
{
    /// <summary>A Bayesian smoothing spline on the standardised series, with its measurement variance sampled.</summary>
    Spline,

    /// <summary>The same spline with the measurement variance fixed at 1, as in the paper.</summary>
    Paper,

    /// <summary>The last published value.</summary>
    Previous,
}

/// <summary>Which files make the panel, and how.</summary>
internal sealed record InputSettings
{
    public IReadOnlyList<string> Returns { get; init; } = [];

    public IReadOnlyList<string> Prices { get; init; } = [];

    public IReadOnlyList<string> State { get; init; } = [];

    public IReadOnlyList<string> Firm { get; init; } = [];

    public DateOnly? From { get; init; }

    public DateOnly? To { get; init; }

    /// <summary>Null keeps the dates of the returns.</summary>
    public Frequency? Frequency { get; init; }

    /// <summary>Definitions of the form NAME=EXPR, in order.</summary>
    public IReadOnlyList<string> Derive { get; init; } = [];

    /// <summary>The regressors to keep, in lists with commas; null keeps all.</summary>
    public IReadOnlyList<string>? Use { get; init; }

    /// <summary>The firm variable that holds market value.</summary>
    public string? Size { get; init; }

    /// <summary>The firm variable that holds book liabilities.</summary>
    public string? Liabilities { get; init; }

    /// <summary>Those of <see cref="Size"/> and <see cref="Liabilities"/> that are given.</summary>
    public IEnumerable<string> Amounts => new[] { Size, Liabilities }.OfType<string>();

    /// <summary>Whether the panel is to carry the days within its periods.</summary>
    public bool UsesDays { get; init; }

    /// <summary>Null is the spline, or the previous value where there is a delay or nothing may look ahead.</summary>
    public ImputationMethod? Impute { get; init; }

    /// <summary>Days from a sparse firm value's date until it is known.</summary>
    public int PublicationDelay { get; init; }

    /// <summary>Whether to leave out dates on which every price was filled in rather than quoted.</summary>
    public bool DropHolidays { get; init; }

    public ReadingHints Hints { get; init; } = new();

    public IReadOnlyList<string> PathsOf(InputRole role) =>
        role switch
        {
            InputRole.Returns => Returns,
            InputRole.Prices => Prices,
            InputRole.State => State,
            _ => Firm,
        };

    /// <summary>The same settings, knowing the series that other options name, such as the system.</summary>
    public InputSettings Naming(IEnumerable<string> series) =>
        this with { Hints = Hints with { SeriesNamed = new NameList(series) } };

    /// <summary>The same settings, knowing the names under which a folder already has results.</summary>
    public InputSettings Keeping(NameList names) => this with { Hints = Hints with { NamesStored = names } };
}
