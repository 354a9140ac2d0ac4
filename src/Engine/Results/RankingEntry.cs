namespace CoVaR.Gpu;

/// <summary>An institution's place among those that share its system, model and τ. Rank 1 is the most systemic.</summary>
public sealed record Standing
{
    internal Standing() { }

    /// <summary>ΔCoVaR.</summary>
    public Estimate DeltaCovar { get; internal init; }

    /// <summary>The measure that is ranked, by its posterior mean: ΔCoVaR, unless <see cref="FitSettings.RankBy"/> names another.</summary>
    public Estimate Value { get; internal init; }

    /// <summary>The rank.</summary>
    public int Rank { get; internal init; }

    /// <summary>The smaller end of the 95% rank interval.</summary>
    public int RankLower { get; internal init; }

    /// <summary>The larger end of the 95% rank interval.</summary>
    public int RankUpper { get; internal init; }

    /// <summary>How many institutions count as the most systemic: a quarter of those ranked, rounded up, and at most ten.</summary>
    public int Top { get; internal init; }

    /// <summary>The probability of being among the first <see cref="Top"/>.</summary>
    public double TopProbability { get; internal init; }
}

/// <summary>One institution in the ranking for one system, model and τ.</summary>
public sealed record RankingEntry
{
    internal RankingEntry() { }

    /// <summary>The system.</summary>
    public string System { get; internal init; } = "";

    /// <summary>The institution.</summary>
    public string Institution { get; internal init; } = "";

    /// <summary>The model.</summary>
    public QuantileModel Model { get; internal init; }

    /// <summary>The quantile level.</summary>
    public double Tau { get; internal init; }

    /// <summary>Its place by the measure averaged over its dates.</summary>
    public Standing Average { get; internal init; } = new();

    /// <summary>Whether that average covers other dates than most institutions' do, so that its place is not like for like.</summary>
    public bool CoversOtherDates { get; internal init; }

    /// <summary>Its place at the latest date of any institution ranked; null if its data end earlier.</summary>
    public Standing? Last { get; internal init; }
}
