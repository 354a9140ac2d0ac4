namespace CoVaR.Gpu.Fitting;

/// <summary>A way to turn a <see cref="Fit"/> into a quantile regression. Each lives in a folder of its own under Models.</summary>
internal abstract class Model
{
    /// <summary>How the library's settings and results name it.</summary>
    public abstract QuantileModel Key { get; }

    /// <summary>How a backtest's results name it.</summary>
    public abstract Forecaster Forecaster { get; }

    /// <summary>How options and tables name it. It enters each fit's random stream, so it never changes.</summary>
    public abstract string Name { get; }

    /// <summary>What it is, in a few words, for help and the report.</summary>
    public abstract string Description { get; }

    /// <summary>Whether β moves over time. If so it is written at each date, and is known only while both returns are observed.</summary>
    public abstract bool HasMovingBeta { get; }

    /// <summary>
    /// Whether it rests on earlier returns. It can then forecast at any lag, and where there is one system, the institution's own
    /// quantiles watch that too.
    /// </summary>
    public virtual bool LooksBack => false;

    /// <summary>Whether it describes how the two returns behave together beyond their quantiles, as the further measures need.</summary>
    public virtual bool DescribesTails => false;

    /// <summary>A fit's weight for each date and column when shards are balanced. Stored shards rest on it, so it never changes.</summary>
    public virtual int ShardWeight => 1;

    /// <summary>The settings with those that cannot bear on this equation's draws cleared, so that more scenarios share them.</summary>
    public virtual FitSettings Relevant(FitSettings settings, Equation equation) => settings;

    /// <summary>The fit's design, or why its data cannot support one.</summary>
    public abstract Preparation Prepare(Fit fit);

    /// <summary>Roughly what the fit takes. It sizes batches and estimates, and never changes a result.</summary>
    public virtual FitCost CostOf(Fit fit) => FitCost.Static(fit, fit.Regressors.Count + 3);
}

/// <summary>A fit made ready, or refused.</summary>
/// <param name="Design">Its design, if its data can support one.</param>
/// <param name="Obstacle">Otherwise, why they cannot.</param>
/// <param name="Observations">The dates that have every value.</param>
internal sealed record Preparation(FitDesign? Design, Notice? Obstacle, int Observations)
{
    public static Preparation Ready(FitDesign design) => new(design, null, design.Rows.Length);

    public static Preparation Refused(Notice obstacle, int observations) => new(null, obstacle, observations);
}
