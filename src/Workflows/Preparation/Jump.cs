namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>The likely cause of a <see cref="Jump"/>.</summary>
internal enum JumpCause
{
    Unit,
    Split,
    Spike,
}

/// <summary>A move in a price that the market is unlikely to have made.</summary>
/// <param name="Cause">What it looks like.</param>
/// <param name="Date">The first date at the new level.</param>
/// <param name="Change">The change in the log of the price.</param>
/// <param name="Factor">The larger price over the smaller; for a split or a unit, the round number near that.</param>
internal sealed record Jump(JumpCause Cause, DateOnly Date, double Change, double Factor)
{
    /// <summary>For a spike, the date on which the price is back.</summary>
    public DateOnly? Back { get; init; }
}
