namespace CoVaR.Gpu.Sampling;

/// <summary>Takes a batch of fits and returns draws. It knows nothing of institutions, and may be called from several threads.</summary>
internal interface IBackend : IDisposable
{
    /// <summary>The devices that it keeps busy; 0 if it samples on the caller's threads.</summary>
    int Devices { get; }

    ISummariser Summariser { get; }

    /// <summary>The fits worth handing over in one batch, when each has this many chains.</summary>
    int BatchFits(int chains);

    /// <summary>The chains of a fit whose settings name none, given the effective sample size that it is to reach.</summary>
    int DefaultChains(int ess);

    /// <summary>Warms up any chains that are new, then fills the open places of each set's <see cref="ChainSet.Draws"/>.</summary>
    void Advance(IReadOnlyList<ChainSet> batch, Workers workers);
}
